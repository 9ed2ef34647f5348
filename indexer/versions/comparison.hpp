#pragma once

#include <filesystem>
#include <optional>

#include "indexer/articles/segment.hpp"

namespace platen::indexer {

/// Errors against a transcription.
struct ErrorCounts {
  std::int64_t characters = 0;
  std::int64_t wrong_characters = 0;
  std::int64_t words = 0;
  std::int64_t wrong_words = 0;
};

/// One version's text of a page, or of the book.
struct TextFigures {
  std::int64_t words = 0;
  std::int64_t rated_words = 0;
  std::int64_t confidence_sum = 0;
  ErrorCounts errors;

  void operator+=(const TextFigures& other);
};

/// How two packs of one book differ. Each array has the first pack's value, and then the second's.
/// The text is the OCR's own, without people's corrections.
struct Comparison {
  struct LineDifference {
    Rect box;
    std::array<std::string, 2> texts;  ///< Empty where that version has nothing there.
  };
  struct PageDifference {
    store::PackPage page;
    std::array<TextFigures, 2> figures;
    std::int64_t characters = 0;  ///< Of the longer text.
    std::int64_t differing_characters = 0;
    std::vector<LineDifference> lines;
  };
  struct BoundaryDifference {
    store::PackPage page;
    std::array<std::optional<store::Boundary>, 2> boundaries;
  };

  std::array<store::PackListing, 2> packs;
  std::array<TextFigures, 2> totals;
  std::vector<PageDifference> pages;
  std::vector<BoundaryDifference> boundaries;  ///< With those that both packs have.
  std::int64_t transcribed_pages = 0;

  /// `truth` is empty, or a folder with NAME.gt.txt or NAME.txt for some of the scans. Throws
  /// Fault::damaged_file, naming the file, if one does not match its hash.
  static Comparison of(const std::array<std::filesystem::path, 2>& folders,
                       const store::SegmentationOptions& options,
                       const std::filesystem::path& truth);
};

}  // namespace platen::indexer
