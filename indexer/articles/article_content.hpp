#pragma once

#include <optional>
#include <span>

#include "indexer/articles/layout.hpp"
#include "store/contents/entries.hpp"

namespace platen::indexer {

/// A line of a book: an index into its pages, and one into that page's lines.
struct LinePosition {
  std::size_t page = 0;
  int line = 0;

  auto operator<=>(const LinePosition&) const = default;
};

/// The text, pages and pictures of an article.
struct ArticleContent {
  struct Picture {
    std::size_t page = 0;
    std::optional<store::PackPicture> illustration;  ///< Nothing for a plate as a whole.
  };

  std::string text;  ///< A line for each line.
  std::size_t long_lines = 0;
  LinePosition first;  ///< Like `last`, it is a line of `text` unless that is empty.
  LinePosition last;
  std::vector<std::size_t> pages;  ///< Indexes of the pages that it lies on.
  std::vector<Picture> pictures;
};

/// The content from `start` up to the line before `end`, which may be past the last page. It leaves
/// out running heads, advertisement pages and the like.
ArticleContent content_between(std::span<const PageLayout> layouts, LinePosition start,
                               LinePosition end);

/// All that lies in the areas, in their order and each word once. Their pages are indexes into
/// `layouts`. Text without boxes lies in every area of its page.
ArticleContent content_within(std::span<const PageLayout> layouts,
                              std::span<const store::PlacedArea> areas);

}  // namespace platen::indexer
