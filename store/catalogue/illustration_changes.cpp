#include <algorithm>
#include <unordered_set>

#include "store/catalogue/editor.hpp"
#include "store/illustrations/merge.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

constexpr std::size_t most_former_edits = 100;
constexpr std::size_t most_remarks = 200;
constexpr std::size_t most_set_items = 1000;

void alter(Editor& editor, const std::string& id, std::uint64_t revision,
           const std::function<void(Illustration&)>& step) {
  editor.begin_edit();
  const auto [page, before] = editor.living_illustration(id);
  require_revision(revision, before.revision, id);
  PageIllustrations records = editor.illustrations_of(page.id);
  Illustration& record = *std::ranges::find(records.all, id, &Illustration::id);
  // A person's interest brings back one that the detector has lost.
  if (record.findings.empty()) record.findings.push_back(record.shown);
  step(record);
  settle(record);
  if (record.edits != before.edits) record.revision = before.revision + 1;
  editor.put(page, records);
}

template <class Value>
void replace(std::optional<Value>& kept, const std::optional<Value>& given,
             std::optional<Value>& replaced) {
  if (!given || given == kept) return;
  replaced = std::exchange(kept, given);
}

}  // namespace

void carry_out(Editor& editor, const FinishDetection& change) {
  const auto task = editor.task(change.task);
  auto page = task ? editor.page(task->page_id) : std::nullopt;
  if (!page) return;
  const bool is_builtin = change.model == builtin_model;
  page->work(is_builtin ? JobType::illustrations : JobType::vision) = {Progress::done};
  if (is_builtin)
    page->pictures = {page->pictures.count, change.detector, "", change.ink, change.paper};
  page->pictures.described_from.clear();
  PageIllustrations records = editor.illustrations_of(page->id);
  merge_findings(records, {page->id, change.model, editor.time()}, change.findings);
  if (std::ranges::count(records.models, change.model) == 0) records.models.push_back(change.model);
  editor.put(*page, records);
  editor.erase(change.task, true);
}

void carry_out(Editor& editor, const DescribeIllustrations& change) {
  auto page = editor.page(change.page_id);
  if (!page || page->text.file.sha256 != change.text_sha256) return;
  page->pictures.described_from = change.text_sha256;
  PageIllustrations records = editor.illustrations_of(page->id);
  merge_text(records, page->id, change, editor.time());
  editor.put(*page, records);
}

void carry_out(Editor& editor, const AddIllustration& change) {
  editor.begin_edit();
  const Page page = editor.listed_page(change.page_id);
  PageIllustrations records = editor.illustrations_of(page.id);
  const auto awaits_box = [](const Illustration& record) {
    return record.is_listed() && record.shown.box.empty() && record.edits == Edits{};
  };
  const bool joins =
      !change.edits.description && std::ranges::count_if(records.all, awaits_box) == 1;
  Illustration& record = joins ? *std::ranges::find_if(records.all, awaits_box)
                               : add_record(records, page.id, editor.time());
  editor.set_outcome(&record - records.all.data());
  record.detected_at = editor.time();
  record.findings.push_back({.origin = Origin::manual,
                             .box = change.edits.box.value_or(PageBox{}),
                             .confidence = 1,
                             .quality = good_quality,
                             .rationale = "Chosen by a person."});
  record.edits = change.edits;
  settle(record);
  editor.put(page, records);
}

void carry_out(Editor& editor, const EditIllustration& change) {
  alter(editor, change.id, change.revision, [&](Illustration& record) {
    Edits& kept = record.edits;
    Edits replaced;
    replace(kept.description, change.edits.description, replaced.description);
    replace(kept.type, change.edits.type, replaced.type);
    replace(kept.box, change.edits.box, replaced.box);
    replace(kept.quality, change.edits.quality, replaced.quality);
    replace(kept.rationale, change.edits.rationale, replaced.rationale);
    replace(kept.featured, change.edits.featured, replaced.featured);
    if (change.edits.box) kept.look = change.edits.look;
    if (replaced != Edits{}) record.history.push_back({editor.time(), std::move(replaced)});
    if (record.history.size() > most_former_edits) record.history.erase(record.history.begin());
  });
}

void carry_out(Editor& editor, const DeleteIllustration& change) {
  alter(editor, change.id, change.revision,
        [&](Illustration& record) { record.deleted_at = editor.time(); });
}

void carry_out(Editor& editor, const AddRemark& change) {
  alter(editor, change.illustration_id, 0, [&](Illustration& record) {
    if (record.remarks.size() >= most_remarks)
      fail(Fault::conflict, "An illustration holds at most {} notes and links.", most_remarks);
    record.remarks.push_back(
        {++record.last_remark, change.remark.text, change.remark.uri, editor.time()});
    editor.set_outcome(record.last_remark);
  });
}

void carry_out(Editor& editor, const RemoveRemark& change) {
  alter(editor, change.illustration_id, 0, [&](Illustration& record) {
    const auto is_meant = [&](const Remark& remark) {
      return remark.number == change.number && remark.uri.empty() != change.is_link;
    };
    if (std::erase_if(record.remarks, is_meant) > 0) return;
    fail(Fault::not_found, "{} has no {} {}.", record.id, change.is_link ? "link" : "note",
         change.number);
  });
}

void carry_out(Editor& editor, const EditSet& change) {
  IllustrationSet set = change.action == EditSet::Action::create ? IllustrationSet{change.id}
                                                                 : editor.listed_set(change.id);
  require_revision(change.revision, set.revision, "The set");
  std::vector<std::string> items = change.items.value_or(set.items);
  if (!change.added.empty()) items.push_back(change.added);
  if (!change.removed.empty() && std::erase(items, change.removed) == 0)
    fail(Fault::not_found, "The set does not hold \"{}\".", printable(change.removed));
  const std::unordered_set<std::string> known(set.items.begin(), set.items.end());
  std::unordered_set<std::string_view> taken;
  set.items.clear();
  for (const std::string& id : items) {
    try {
      if (!known.contains(id)) std::ignore = editor.living_illustration(id);
    } catch (const Error& error) {
      if (error.fault() == Fault::system) throw;
      fail(Fault::bad_request, "The set's items: {}", error.what());
    }
    if (taken.insert(id).second) set.items.push_back(id);
  }
  if (set.items.size() > most_set_items)
    fail(Fault::bad_request, "A set holds at most {} items.", most_set_items);
  set.name = change.name.value_or(set.name);
  set.description = change.description.value_or(set.description);
  if (change.action == EditSet::Action::remove) set.deleted_at = editor.time();
  ++set.revision;
  editor.put(set);
}

}  // namespace platen::store
