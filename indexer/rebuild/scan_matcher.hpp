#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "indexer/context.hpp"
#include "indexer/worker/source_reader.hpp"

namespace platen::indexer {

/// Finds the scan in the library that each page of a manifest was made from, by its content, so
/// also if files have been renamed or moved since. No scan is given to two pages.
class ScanMatcher {
 public:
  /// `surveyed` is a new catalogue, which lists the library as it is now.
  ScanMatcher(const Context& context, const store::Catalogue& surveyed);

  /// Call it for all pages first. It looks only at the place where the page was.
  void look_in_place(const store::Page& page);
  /// Call it once afterwards. For the pages that are still missing, it hashes the other scans of
  /// the same size.
  void look_elsewhere();

  /// Nothing if the library no longer has the page.
  [[nodiscard]] std::optional<store::Leaf> leaf_of(const std::string& page_id) const;
  /// Whether the scan at this source has been given to a page.
  [[nodiscard]] bool is_taken(const std::string& source) const;

 private:
  /// Empty if it cannot be read.
  std::string hash_of(const store::Scan& scan);
  void give(const store::Page& scan, const std::string& page_id);

  const store::Catalogue* surveyed_;
  store::PageOpener opener_;
  SourceReader sources_;
  // Both hold page ids of the surveyed catalogue. `found_` has them by the manifests' page ids.
  std::unordered_set<std::string> taken_;
  std::unordered_map<std::string, std::string> found_;
  std::vector<store::Page> missing_;
};

}  // namespace platen::indexer
