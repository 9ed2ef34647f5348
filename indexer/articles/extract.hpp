#pragma once

#include <optional>
#include <span>

#include "indexer/articles/layout.hpp"

namespace platen::indexer {

struct Position {
  std::size_t sheet = 0;
  int line = 0;

  auto operator<=>(const Position&) const = default;
};

/// What lies between two boundaries, without running heads, advertisement pages and the like.
struct Extract {
  struct Picture {
    std::size_t sheet = 0;
    std::optional<store::PackPicture> illustration;  ///< Nothing for a plate as a whole.
  };

  std::string text;  ///< A line for each line.
  std::size_t long_lines = 0;
  Position last;
  std::vector<std::size_t> sheets;
  std::vector<Picture> pictures;
};

/// `end` is not part of it, and may be past the last sheet.
Extract extract(std::span<const Sheet> sheets, Position start, Position end);

}  // namespace platen::indexer
