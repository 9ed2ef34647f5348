#pragma once

#include <map>
#include <string>
#include <vector>

#include "iiif/text/page_text.hpp"
#include "support/text/markup.hpp"

namespace platen::indexer {

/// Puts the lines of an ALTO page into the file's ReadingOrder, which may name composed blocks,
/// blocks, lines, words or glyphs. A line stays whole, and goes where it, a part of it or a block
/// around it is first named. Blocks that are left out come last.
class AltoReadingOrder {
 public:
  /// Takes every tag of the file, once the block or line that it starts is the last in `blocks`.
  void open(const Tag& tag, const std::vector<iiif::Block>& blocks);
  void close(std::string_view name);
  /// Call it at the end of each page. A block is divided where other lines come between its own.
  void arrange(std::vector<iiif::Block>& blocks);

 private:
  /// Places in the ReadingOrder.
  using Places = std::vector<std::size_t>;

  [[nodiscard]] std::size_t place_of(const Tag& tag) const;
  /// For each line of a block, what it is sorted by.
  [[nodiscard]] std::vector<Places> keys_of(std::size_t block, std::size_t line_count) const;

  std::map<std::string, std::size_t, std::less<>> places_;  ///< By the ids of elements.
  Places open_blocks_;
  /// By the numbers of a block and of its line: the places of the blocks around it, and its own.
  std::map<std::pair<std::size_t, std::size_t>, Places> lines_;
};

}  // namespace platen::indexer
