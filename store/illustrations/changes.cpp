#include "store/illustrations/changes.hpp"

#include <unordered_set>

#include "store/database/revision.hpp"
#include "store/illustrations/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

constexpr std::size_t most_set_items = 1000;

void store_outcome(Editor& editor, const Page& page, const IllustrationOutcome& outcome) {
  if (outcome.page_id != page.id) fail_as_outdated();
  require_unchanged(outcome.seen, illustrations_of(editor, page.id).revision);
  put(editor, page, outcome.records);
  editor.effects().result = outcome.result;
}

void store_edit(Editor& editor, const IllustrationOutcome& outcome) {
  editor.effects().edited_pages.emplace();
  store_outcome(editor, listed_page(editor, outcome.page_id), outcome);
}

}  // namespace

void carry_out(Editor& editor, const FinishDetection& change) {
  auto page = page_of_task(editor, change.task);
  if (!page) return;
  const bool is_builtin = change.model == builtin_model;
  page->work(is_builtin ? illustrations_step : vision_step) = {Progress::done};
  if (is_builtin)
    page->pictures = {page->pictures.count, change.detector, "", change.ink, change.paper};
  page->pictures.described_from.clear();
  store_outcome(editor, *page, outcome_of(change));
  remove_task(editor, change.task, true);
}

void carry_out(Editor& editor, const DescribeIllustrations& change) {
  auto page = find_page(editor, change.page_id);
  if (!page || page->text.file.sha256 != change.text_sha256) return;
  page->pictures.described_from = change.text_sha256;
  store_outcome(editor, *page, outcome_of(change));
}

void carry_out(Editor& editor, const AddIllustration& change) {
  store_edit(editor, outcome_of(change));
}

void carry_out(Editor& editor, const EditIllustration& change) {
  store_edit(editor, outcome_of(change));
}

void carry_out(Editor& editor, const DeleteIllustration& change) {
  store_edit(editor, outcome_of(change));
}

void carry_out(Editor& editor, const AddRemark& change) {
  store_edit(editor, outcome_of(change));
}

void carry_out(Editor& editor, const RemoveRemark& change) {
  store_edit(editor, outcome_of(change));
}

void carry_out(Editor& editor, const EditSet& change) {
  IllustrationSet set = change.action == EditSet::Action::create ? IllustrationSet{change.id}
                                                                 : listed_set(editor, change.id);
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
      if (!known.contains(id)) std::ignore = existing_illustration(editor, id);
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
  set.edited_by = editor.provenance().author;
  ++set.revision;
  put(editor, set);
}

}  // namespace platen::store
