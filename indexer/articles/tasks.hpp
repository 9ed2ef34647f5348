#pragma once

#include <filesystem>

#include "store/contents/records.hpp"
#include "store/packs/manifest.hpp"
#include "store/pages/records.hpp"
#include "store/review/proposals.hpp"
#include "store/state_folder.hpp"

// The two passes of the `articles` step. Each reads a whole book from its pack.
namespace platen::indexer {

/// Proposes the types and numbers of the pages, and which of them are spreads.
struct FactsTask {
  std::vector<store::Page> pages;
  std::vector<std::vector<store::PackPicture>> pictures;  ///< For each page.
  bool is_right_to_left = false;

  static FactsTask of(const store::Snapshot& catalogue, const std::string& book_id);
};

/// Writes the book's segmentation into its pack.
struct SegmentTask {
  std::string book_id;
  store::SegmentationOptions options;
  std::vector<store::Place> places;  ///< To be found again in the text.
};

store::ProposeFacts run_task(const FactsTask& task, const store::StateFolder& state);
store::AcceptArticles run_task(const SegmentTask& task, const store::StateFolder& state);

}  // namespace platen::indexer
