#pragma once

#include <optional>
#include <set>
#include <string>

#include "indexer/description/page_list.hpp"
#include "indexer/live/notable_files.hpp"
#include "store/library/page_opener.hpp"

namespace platen::indexer {

/// Knows the leaves that are kept from readers: those that an Internet Archive item's scandata
/// leaves out, and those that a pages.csv hides. It reads the library as it is, so that they are
/// hidden before any indexing. Thread-safe, and waits for the disk.
class LeftOutLeaves {
 public:
  LeftOutLeaves(const store::Library& library, NotableFolders& folders,
                const std::filesystem::path& scratch_folder);

  /// Whether this image is left out. Nothing if only the catalogue can tell: if such a file cannot
  /// be read or does not fit the images, or if it hides pages that may have other names.
  std::optional<bool> has(const store::PageSource& source);

 private:
  /// The pages that a file leaves out.
  struct Hidden {
    std::set<std::string> names;    ///< By `name_in_lists`.
    std::set<std::int64_t> places;  ///< From 1.
  };

  std::optional<bool> by_scandata(const store::PageSource& source);
  std::optional<bool> by_page_lists(const store::PageSource& source);
  std::optional<bool> by_page_lists_in_zip(const store::PageSource& source);
  std::vector<store::Leaf> leaves_around(const store::PageSource& source);
  [[nodiscard]] Hidden hidden_by(const std::shared_ptr<const ByteSource>& page_list) const;

  const store::Library* library_;
  NotableFolders* folders_;
  std::filesystem::path scratch_folder_;
  store::PageOpener opener_;
  FileVerdicts<Hidden> hidden_;
};

}  // namespace platen::indexer
