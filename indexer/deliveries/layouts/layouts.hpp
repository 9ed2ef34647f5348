#pragma once

#include <array>
#include <string_view>

#include "indexer/deliveries/files/delivery_context.hpp"

// One reader for each way in which libraries lay out their files. Each takes the free files that it
// understands, adds books and problems to `found`, and leaves the other files to the next.
namespace platen::indexer {

/// Checks that each bag is complete, and takes its tag files. Its payload stays free.
void read_bags(DeliveryContext& context, Findings& found);
/// A book for each METS file with pages.
void read_mets_books(DeliveryContext& context, Findings& found);
/// Passes over what the Internet Archive has derived from an item's page images.
void pass_over_archive_derivatives(const DeliveryContext& context, const Findings& found);
/// A book for each folder of images, or an object for each image; and a book for each ZIP, PDF and
/// TIFF of several pages. A ZIP is not opened.
void read_loose_files(DeliveryContext& context, Findings& found);
/// Knows the issues of an NDNP batch by their paths, and files them under their newspaper.
void recognise_newspaper_issues(const DeliveryContext& context, Findings& found);
/// Gives the pages the text files that are named after them, and the books theirs.
void attach_text_files(DeliveryContext& context, Findings& found);

/// Asks each reader in its turn.
inline void read_layouts(DeliveryContext& context, Findings& found) {
  read_bags(context, found);
  pass_over_archive_derivatives(context, found);
  read_mets_books(context, found);
  read_loose_files(context, found);
  recognise_newspaper_issues(context, found);
  attach_text_files(context, found);
}

/// The layout of a book whose files are only loose images, until something more is known of it.
constexpr std::string_view plain_layout = "plain folder";
/// Names one more layout that a book follows, as a METS may lie in a bag.
void add_layout(DeliveredBook& book, std::string_view layout);

/// The name that a book at this path has if nothing gives it a title. Folders such as images/ and a
/// bag's data/ give none, so it is that of a folder above; empty for the library's own.
std::string name_at(const FileTree& files, std::string_view folder);

}  // namespace platen::indexer
