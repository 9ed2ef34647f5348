#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "store/database/editor.hpp"
#include "store/illustrations/records.hpp"

namespace platen::store {

// The views in GalleryRow and PictureRow last as long as their snapshot. `terms` are as
// search_terms gives them, with a space before and after each.

/// An illustration in the gallery, with all that a filter needs.
struct GalleryRow {
  std::string_view key;  ///< Rows come in the order of their keys.
  std::string_view id;
  double quality = 0;
  bool is_verified = false;
  bool is_featured = false;
  std::string_view book_id;
  std::string_view type;
  std::string_view terms;  ///< Includes the terms of its book's title, year and authors.
};

/// A listed illustration, with all that a search by words or by likeness needs.
struct PictureRow {
  std::string_view book_id;
  std::string_view id;
  std::string_view terms;
  std::span<const std::int8_t> descriptor;
};

TableList illustration_tables();

PageIllustrations illustrations_of(const Snapshot& now, std::string_view page_id);
/// Finds an illustration, even a deleted one. Throws Fault::not_found, or Fault::gone if its page
/// is withdrawn.
PlacedIllustration cited_illustration(const Snapshot& now, std::string_view id);
/// Finds an illustration. Throws Fault::not_found, or Fault::gone if it is deleted or its page is
/// withdrawn.
PlacedIllustration existing_illustration(const Snapshot& now, std::string_view id);
/// Visits the listed illustrations, except those that a person has kept out of the gallery.
void each_in_gallery(const Snapshot& now, const std::function<void(const GalleryRow&)>& visit);
/// Visits the listed illustrations of a book, or of all books if the id is empty.
void each_picture(const Snapshot& now, std::string_view book_id,
                  const std::function<void(const PictureRow&)>& visit);
/// Throws Fault::not_found or Fault::gone.
IllustrationSet listed_set(const Snapshot& now, std::string_view id);
std::vector<IllustrationSet> illustration_sets(const Snapshot& now, std::string_view after,
                                               std::size_t most);

/// Stores a page's illustrations, and the page too. The page must not have changed its book, or
/// been withdrawn or brought back.
void put(Editor& editor, Page page, const PageIllustrations& records);
void put(Editor& editor, const IllustrationSet& set);
/// Adds a page's illustrations to the indexes, or removes them. Whoever withdraws a page, moves it
/// to another book or changes its book's description must call this.
void index_illustrations(Editor& editor, const Page& page, bool is_added);

}  // namespace platen::store
