#pragma once

#include <filesystem>

#include "indexer/articles/article_content.hpp"
#include "indexer/articles/headlines/headlines.hpp"
#include "store/contents/records.hpp"

namespace platen::indexer {

/// A volume, split into its issues and articles. If the book's files give those, none is looked
/// for.
struct Segmentation {
  /// A boundary, with the line at which it lies.
  struct Cut {
    store::Boundary boundary;
    LinePosition position;
    std::vector<store::PlacedArea> areas;  ///< Only for an entry that the book's files give.
  };

  store::PackListing pack;  ///< Without its pages, which are in `layouts`.
  store::SegmentationOptions options;
  std::string model_sha256;
  std::vector<PageLayout> layouts;
  std::vector<std::vector<Headline>> headlines;  ///< For each page.
  std::vector<Cut> cuts;                         ///< In reading order.

  /// Reads nothing but the pack's manifest and text. Throws Fault::damaged_file, naming the file,
  /// if one does not match its hash.
  static Segmentation of(const std::filesystem::path& pack,
                         const store::SegmentationOptions& options, const HeadlineModel& model);
  /// The same, with other facts of its pages than the manifest has.
  static Segmentation of(const std::filesystem::path& pack, store::PackListing listing,
                         const store::SegmentationOptions& options, const HeadlineModel& model);

  /// The file that docs/articles.md describes.
  [[nodiscard]] std::string json() const;
  /// A line of JSON for each line that the model is asked about, with its features.
  [[nodiscard]] std::string features_json() const;
};

/// The version of the code and the model. It changes with whatever changes the result for a pack.
std::string segmentation_method();

}  // namespace platen::indexer
