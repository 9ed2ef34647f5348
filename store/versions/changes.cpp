#include "store/versions/changes.hpp"

#include <map>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/changes.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"

namespace platen::store {
namespace {

/// Files that change within this span of one another make one version.
constexpr Moment one_delivery = one_hour;

void supersede_active(Editor& editor, const std::string& book_id, PackVersions& versions,
                      std::uint32_t successor) {
  PackVersion& old = versions.at(versions.active);
  for (const Page& page : pages_of(editor, book_id))
    put(editor, book_id, old.number, {page.id, page.leaf.scan.fingerprint, page.text, page.image});
  old.superseded_by = successor;
  old.superseded_at = editor.time();
  versions.active = successor;
}

/// The new one starts with the same pages.
PackVersion& branch(Editor& editor, const std::string& book_id, PackVersions& versions,
                    std::string description) {
  const PackVersion old = versions.at(versions.active);
  const auto number = static_cast<std::uint32_t>(versions.all.size() + 1);
  supersede_active(editor, book_id, versions, number);
  return versions.all.emplace_back(PackVersion{.number = number,
                                               .based_on = old.number,
                                               .text = old.text,
                                               .images = old.images,
                                               .made_by = std::string(indexer_as_maker),
                                               .description = std::move(description),
                                               .created_at = editor.time(),
                                               .is_finished = true,
                                               .predecessor = old.number});
}

void require_activatable(const PackVersions& versions, const PackVersion& version) {
  const VersionStatus status = versions.status_of(version);
  if (status == VersionStatus::active)
    fail(Fault::conflict, "version {} is active already", version.number);
  if (status == VersionStatus::pruned)
    fail(Fault::gone, "version {} has been pruned", version.number);
  if (status == VersionStatus::unfinished)
    fail(Fault::conflict, "version {} is unfinished: run the command that began it again",
         version.number);
}

/// Before text is replaced under the same recipe, so that the old stays as a version.
void keep_replaced_text(Editor& editor, const std::string& book_id) {
  PackVersions versions = versions_of(editor, book_id);
  const PackVersion& active = versions.at(versions.active);
  if (active.is_for_changed_files && editor.time() - active.created_at < one_delivery) return;
  branch(editor, book_id, versions, "The supplied files or the OCR engine have changed")
      .is_for_changed_files = true;
  put(editor, book_id, versions);
}

}  // namespace

void carry_out(Editor& editor, const FinishText& change) {
  auto page = page_of_task(editor, change.task);
  if (!page) return;
  const StoredText& before = page->text;
  if (before.words > 0 && before.recipe == change.text.recipe &&
      before.file.sha256 != change.text.file.sha256)
    keep_replaced_text(editor, page->book_id);
  page->text = change.text;
  if (change.problem.empty()) {
    page->work(text_step) = {Progress::done};
    remove_task(editor, change.task, true);
  } else {
    page->work(text_step).progress = change.is_damage ? Progress::damaged : Progress::failed;
    put(editor, Task{change.task, page->id, TaskState::failed, 1, change.problem});
  }
  put(editor, *page);
}

void carry_out(Editor& editor, const FollowRecipe& change) {
  PackVersions versions = versions_of(editor, change.book_id);
  const TextRecipe before = versions.at(versions.active).text;
  if (versions.followed == change.recipe && !before.sources.empty()) return;
  TextRecipe wanted = before;
  if (before.sources.empty() || before.sources == versions.followed.sources)
    wanted.sources = change.recipe.sources;
  if (before.sources.empty() || before.language == versions.followed.language)
    wanted.language = change.recipe.language;
  versions.followed = change.recipe;
  if (wanted != before && !before.sources.empty() &&
      tally_of(editor, change.book_id).with_text > 0) {
    branch(editor, change.book_id, versions,
           wanted.sources == before.sources ? "The language has changed"
                                            : "The setting text.sources has changed");
  }
  versions.at(versions.active).text = std::move(wanted);
  put(editor, change.book_id, versions);
}

void carry_out(Editor& editor, const BeginVersion& change) {
  PackVersions versions = versions_of(editor, change.book_id);
  PackVersion& version = versions.all.emplace_back(change.version);
  version.number = static_cast<std::uint32_t>(versions.all.size());
  version.based_on = versions.active;
  version.created_at = editor.time();
  put(editor, change.book_id, versions);
  editor.effects().result = version.number;
}

void carry_out(Editor& editor, const FillVersion& change) {
  PackVersions versions = versions_of(editor, change.book_id);
  PackVersion& version = versions.at(change.number);
  if (versions.status_of(version) != VersionStatus::unfinished)
    fail(Fault::conflict, "version {} has been finished or pruned meanwhile", change.number);
  for (const VersionedPage& page : change.pages) put(editor, change.book_id, change.number, page);
  version.is_finished = change.is_finished;
  if (change.is_finished) put(editor, change.book_id, versions);
}

void carry_out(Editor& editor, const SealVersion& change) {
  PackVersions versions = versions_of(editor, change.book_id);
  versions.at(change.number).manifest_sha256 = change.manifest_sha256;
  put(editor, change.book_id, versions);
}

void carry_out(Editor& editor, const ActivateVersion& change) {
  const std::string& book_id = change.book_id;
  PackVersions versions = versions_of(editor, book_id);
  PackVersion& version = versions.at(change.number);
  require_activatable(versions, version);
  if (!change.is_rollback) version.predecessor = versions.active;
  supersede_active(editor, book_id, versions, change.number);
  version.superseded_by = 0;
  version.superseded_at = 0;
  version.manifest_sha256.clear();
  version.is_for_changed_files = false;
  put(editor, book_id, versions);

  std::map<std::string, VersionedPage> kept;
  for (const VersionedPage& page : versioned_pages(editor, book_id, change.number))
    kept[page.page_id] = page;
  erase_versioned_pages(editor, book_id, change.number);
  QueuePages unread{book_id, {}, text_step};
  for (Page& page : pages_of(editor, book_id)) {
    const auto own = kept.find(page.id);
    const bool is_kept = own != kept.end() && own->second.fingerprint == page.leaf.scan.fingerprint;
    page.image = is_kept ? own->second.image : std::nullopt;
    if (is_kept) page.text = own->second.text;
    if (is_kept && page.text.recipe == version.text.key()) {
      remove_task(editor, std::exchange(page.work(text_step), {Progress::done}).task, false);
    } else if (!version.text.sources.empty()) {
      unread.page_ids.push_back(page.id);
    }
    put(editor, page);
  }
  if (!unread.page_ids.empty()) carry_out(editor, unread);

  CatalogueState catalogue_state = catalogue_state_of(editor);
  ++catalogue_state.switches;
  catalogue_state.switched_books.push_back(book_id);
  put(editor, catalogue_state);
}

void carry_out(Editor& editor, const PruneVersions& change) {
  PackVersions versions = versions_of(editor, change.book_id);
  for (const std::uint32_t number : change.numbers) {
    if (number == versions.active)
      fail(Fault::conflict, "version {} is the active one, and cannot be pruned", number);
    if (versions.at(number).pruned_at == 0) versions.at(number).pruned_at = editor.time();
    erase_versioned_pages(editor, change.book_id, number);
  }
  put(editor, change.book_id, versions);
}

void carry_out(Editor& editor, const NoteSearchable& change) {
  CatalogueState catalogue_state = catalogue_state_of(editor);
  if (catalogue_state.switches != change.switches) return;
  std::erase(catalogue_state.switched_books, change.book_id);
  put(editor, catalogue_state);
}

}  // namespace platen::store
