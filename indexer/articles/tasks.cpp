#include "indexer/articles/tasks.hpp"

#include <map>

#include "indexer/articles/page_facts.hpp"
#include "indexer/articles/running_heads.hpp"
#include "indexer/articles/segment.hpp"
#include "store/packs/files.hpp"
#include "store/published/text.hpp"
#include "store/versions/tables.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::indexer {

FactsTask FactsTask::of(const store::Snapshot& catalogue, const std::string& book_id) {
  auto records =
      store::PackRecords::of(catalogue, book_id, store::versions_of(catalogue, book_id).active);
  return {std::move(records.pages), std::move(records.pictures),
          records.book.source.description.is_right_to_left()};
}

store::ProposeFacts run_task(const FactsTask& task, const store::StateFolder& state) {
  std::vector<PageLayout> layouts;
  for (std::size_t i = 0; i < task.pages.size(); ++i) {
    store::Page page = task.pages[i];
    page.proposed = {};  // So that a run does not depend on the one before.
    const auto listed = store::PackPage::of(page, task.pictures[i]);
    layouts.push_back(
        PageLayout::of(listed, store::published_text_in(state.pack(page.book_id), listed)));
  }
  mark_heads(layouts);
  store::ProposeFacts change;
  for (store::PageFacts& facts : propose_facts(task.pages, layouts, task.is_right_to_left))
    change.pages.emplace_back(task.pages[change.pages.size()].id, std::move(facts));
  return change;
}

store::AcceptArticles run_task(const SegmentTask& task, const store::StateFolder& state) {
  const std::filesystem::path pack = state.pack(task.book_id);
  const Segmentation volume =
      Segmentation::of(pack, task.options, HeadlineModel(builtin_headline_model()));
  const std::string json = volume.json();
  store::files::write(pack / store::segmentation_path(task.options), json);

  store::AcceptArticles change{
      task.book_id,
      {task.options, segmentation_method(), volume.pack.manifest_sha256, sha256_hex(json)}};
  for (const Segmentation::Cut& cut : volume.cuts) {
    if (!cut.boundary.given) change.found.push_back(cut.boundary);
  }
  std::map<std::string_view, const PageLayout*> layouts;
  for (const PageLayout& layout : volume.layouts) layouts.emplace(layout.page.id, &layout);
  for (const store::Place& place : task.places) {
    const auto layout = layouts.find(place.page_id);
    if (layout == layouts.end() || place.box.empty()) continue;
    change.places.push_back(layout->second->place_of(layout->second->line_at(place)));
    change.places.back().box = place.box;
  }
  return change;
}

}  // namespace platen::indexer
