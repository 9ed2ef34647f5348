#include <algorithm>

#include "store/illustrations/merge.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/shelving/changes.hpp"
#include "store/versions/tables.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

/// A manifest does not tell which boxes people have drawn or moved, so each counts as a person's,
/// which no detection changes.
void recover(PageIllustrations& records, const std::string& id, const PageBox& box, Moment time) {
  auto record = std::ranges::find(records.all, id, &Illustration::id);
  if (record == records.all.end()) {
    record = records.all.insert(record, Illustration{.id = id, .detected_at = time});
    const std::int64_t index = parse_integer(id.substr(id.find(':') + 1)).value_or(0);
    records.next_index = std::max(records.next_index, static_cast<std::uint32_t>(index + 1));
  }
  if (record->is_listed() && record->shown.box == box) return;
  if (record->findings.empty()) {
    record->findings.push_back({.origin = box.empty() ? Origin::ocr_tag : Origin::vision_model,
                                .model = box.empty() ? "" : std::string(builtin_model),
                                .box = box,
                                .confidence = 0.5,
                                .quality = good_quality,
                                .rationale = "It was recovered from the book's pack."});
  }
  if (!box.empty()) record->edits.box = box;
  record->edits.descriptor.clear();
  record->has_recovered_box = true;
  record->deleted_at = 0;
  settle(*record);
}

}  // namespace

void carry_out(Editor& editor, const RecoverPack& change) {
  for (const auto& [active, sha256, tiles, illustrations] : change.pages) {
    Page page = listed_page(editor, active.page_id);
    if (page.text.file != active.text.file) page.text = active.text;
    page.image = active.image;
    page.sha256 = sha256;
    page.tiles = tiles;
    for (const auto& [step, is_done] : {std::pair(text_step, !page.text.file.path.empty()),
                                        std::pair(tiles_step, page.has_current_tiles())}) {
      const Work work{is_done ? Progress::done : Progress::pending};
      remove_task(editor, std::exchange(page.work(step), work).task, is_done);
    }
    PageIllustrations records = illustrations_of(editor, page.id);
    for (const auto& [id, box] : illustrations) recover(records, id, box, editor.time());
    put(editor, page, records);
  }
  for (const PackVersion& version : versions_of(editor, change.book_id).all)
    erase_versioned_pages(editor, change.book_id, version.number);
  put(editor, change.book_id, change.versions);
  for (const auto& [version, page] : change.inactive) put(editor, change.book_id, version, page);
}

}  // namespace platen::store
