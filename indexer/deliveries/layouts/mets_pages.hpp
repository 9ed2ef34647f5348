#pragma once

#include <vector>

#include "indexer/deliveries/files/delivery_context.hpp"
#include "indexer/deliveries/mets/mets.hpp"

namespace platen::indexer {

/// A METS file, with those of its delivery's files that it names.
struct LocatedMets {
  /// Looks among `candidates` for files whose paths are not to be found as they are written.
  LocatedMets(const FileTree& tree, const TreeFile& of_file, const Mets& of_mets,
              const TreeFiles& candidates);

  /// The images and PDFs that show one of its pages.
  [[nodiscard]] TreeFiles images_of(const Mets::Page& page) const;
  [[nodiscard]] bool has_images() const;

  const TreeFile* file;
  const Mets* mets;
  TreeFiles files;  ///< One for each of the METS's; null if it is not there.
};

/// Gives the book the pages that have an image, each with the best as its master, and its contents.
/// Marks their files as used, and adds what is missing to the book's problems. Returns for each of
/// its pages the METS's.
std::vector<const Mets::Page*> take_pages(DeliveryContext& context, const LocatedMets& located,
                                          DeliveredBook& book);

}  // namespace platen::indexer
