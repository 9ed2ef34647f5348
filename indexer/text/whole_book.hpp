#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "indexer/text/formats/page_builder.hpp"
#include "store/pages/leaf.hpp"
#include "support/io/spool.hpp"

namespace platen::indexer {

/// The text of a whole book, read once and kept page by page outside memory.
class WholeBookText {
 public:
  /// Throws as read_pages.
  WholeBookText(const ByteSource& source, std::string_view format,
                const std::filesystem::path& scratch_folder);

  /// The text of one page. It is found by its image's name if the file names any of the book's
  /// images, and otherwise by its place.
  [[nodiscard]] std::optional<ImportedPage> find(
      const store::PageSource& image, const store::TextSource& file,
      std::span<const store::PageSource> other_images) const;

 private:
  struct Kept {
    std::uint64_t offset;
    std::size_t size;
    int units_an_inch;
  };

  [[nodiscard]] std::optional<std::size_t> place_named(const store::PageSource& image) const;

  Spool spool_;
  std::vector<Kept> pages_;
  std::multimap<std::string, std::size_t> by_stem_;
};

}  // namespace platen::indexer
