#include "indexer/articles/tasks.hpp"

#include <map>

#include "indexer/articles/furniture.hpp"
#include "indexer/articles/page_facts.hpp"
#include "indexer/articles/segment.hpp"
#include "store/packs/files.hpp"
#include "store/packs/text_files.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::indexer {

FactsTask FactsTask::of(const store::Snapshot& catalogue, const std::string& book_id) {
  auto records = store::PackRecords::of(catalogue, book_id, catalogue.versions_of(book_id).active);
  return {std::move(records.pages), std::move(records.pictures),
          records.book.binding.description.is_right_to_left()};
}

store::ProposeFacts run_task(const FactsTask& task, const store::StateFolder& state) {
  std::vector<Sheet> sheets;
  for (std::size_t i = 0; i < task.pages.size(); ++i) {
    store::Page page = task.pages[i];
    page.proposed = {};  // So that a run does not depend on the one before.
    const auto listed = store::PackPage::of(page, task.pictures[i]);
    sheets.push_back(Sheet::of(listed, store::text_in_pack(state.pack(page.book_id), listed)));
  }
  mark_furniture(sheets);
  store::ProposeFacts change;
  for (store::PageFacts& facts : propose_facts(task.pages, sheets, task.is_right_to_left))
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
  for (const Segmentation::Cut& cut : volume.cuts) change.found.push_back(cut.boundary);
  std::map<std::string_view, const Sheet*> sheets;
  for (const Sheet& sheet : volume.sheets) sheets.emplace(sheet.page.id, &sheet);
  for (const store::Place& place : task.places) {
    const auto sheet = sheets.find(place.page_id);
    if (sheet == sheets.end() || place.box.empty()) continue;
    change.places.push_back(sheet->second->place_of(sheet->second->line_at(place)));
    change.places.back().box = place.box;
  }
  return change;
}

}  // namespace platen::indexer
