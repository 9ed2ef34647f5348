#include <map>

#include <fmt/format.h>

#include "store/catalogue/editor.hpp"
#include "support/error.hpp"

namespace platen::store {
namespace {

/// Files that change within this span of one another make one version.
constexpr Moment one_delivery = one_hour;

void supersede_active(Editor& editor, const std::string& book_id, PackVersions& versions,
                      std::uint32_t successor) {
  PackVersion& old = versions.at(versions.active);
  for (const Page& page : editor.pages_of(book_id))
    editor.put(book_id, old.number, {page.id, page.leaf.scan.fingerprint, page.text, page.image});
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

}  // namespace

std::string TextRecipe::key() const {
  return sha256_hex(fmt::format("{} {}", fmt::join(sources, ","), language)).substr(0, 8);
}

const PackVersion& PackVersions::at(std::uint32_t number) const {
  if (number == 0 || number > all.size())
    fail(Fault::not_found, "the book has no version {}; platen pack versions shows them", number);
  return all[number - 1];
}

PackVersion& PackVersions::at(std::uint32_t number) {
  return all.at(std::as_const(*this).at(number).number - 1);
}

void keep_replaced_text(Editor& editor, const std::string& book_id) {
  PackVersions versions = editor.versions_of(book_id);
  const PackVersion& active = versions.at(versions.active);
  if (active.is_for_changed_files && editor.time() - active.created_at < one_delivery) return;
  branch(editor, book_id, versions, "The supplied files or the OCR engine have changed")
      .is_for_changed_files = true;
  editor.put(book_id, versions);
}

void carry_out(Editor& editor, const FollowRecipe& change) {
  PackVersions versions = editor.versions_of(change.book_id);
  const TextRecipe before = versions.at(versions.active).text;
  if (versions.followed == change.recipe && !before.sources.empty()) return;
  TextRecipe wanted = before;
  if (before.sources.empty() || before.sources == versions.followed.sources)
    wanted.sources = change.recipe.sources;
  if (before.sources.empty() || before.language == versions.followed.language)
    wanted.language = change.recipe.language;
  versions.followed = change.recipe;
  if (wanted != before && !before.sources.empty() && editor.tally(change.book_id).with_text > 0) {
    branch(editor, change.book_id, versions,
           wanted.sources == before.sources ? "The language has changed"
                                            : "The setting text.sources has changed");
  }
  versions.at(versions.active).text = std::move(wanted);
  editor.put(change.book_id, versions);
}

void carry_out(Editor& editor, const BeginVersion& change) {
  PackVersions versions = editor.versions_of(change.book_id);
  PackVersion& version = versions.all.emplace_back(change.version);
  version.number = static_cast<std::uint32_t>(versions.all.size());
  version.based_on = versions.active;
  version.created_at = editor.time();
  editor.put(change.book_id, versions);
  editor.set_outcome(version.number);
}

void carry_out(Editor& editor, const FillVersion& change) {
  PackVersions versions = editor.versions_of(change.book_id);
  PackVersion& version = versions.at(change.number);
  if (versions.status_of(version) != VersionStatus::unfinished)
    fail(Fault::conflict, "version {} has been finished or pruned meanwhile", change.number);
  for (const VersionedPage& page : change.pages) editor.put(change.book_id, change.number, page);
  version.is_finished = change.is_finished;
  if (change.is_finished) editor.put(change.book_id, versions);
}

void carry_out(Editor& editor, const SealVersion& change) {
  PackVersions versions = editor.versions_of(change.book_id);
  versions.at(change.number).manifest_sha256 = change.manifest_sha256;
  editor.put(change.book_id, versions);
}

void carry_out(Editor& editor, const ActivateVersion& change) {
  const std::string& book_id = change.book_id;
  PackVersions versions = editor.versions_of(book_id);
  PackVersion& version = versions.at(change.number);
  require_activatable(versions, version);
  if (!change.is_rollback) version.predecessor = versions.active;
  supersede_active(editor, book_id, versions, change.number);
  version.superseded_by = 0;
  version.superseded_at = 0;
  version.manifest_sha256.clear();
  version.is_for_changed_files = false;
  editor.put(book_id, versions);

  std::map<std::string, VersionedPage> kept;
  for (const VersionedPage& page : editor.versioned_pages(book_id, change.number))
    kept[page.page_id] = page;
  editor.erase_versioned_pages(book_id, change.number);
  QueuePages unread{book_id, {}, JobType::text};
  for (Page& page : editor.pages_of(book_id)) {
    const auto own = kept.find(page.id);
    const bool is_kept = own != kept.end() && own->second.fingerprint == page.leaf.scan.fingerprint;
    page.image = is_kept ? own->second.image : std::nullopt;
    if (is_kept) page.text = own->second.text;
    if (is_kept && page.text.recipe == version.text.key()) {
      editor.erase(std::exchange(page.work(JobType::text), {Progress::done}).task, false);
    } else if (!version.text.sources.empty()) {
      unread.page_ids.push_back(page.id);
    }
    editor.put(page);
  }
  if (!unread.page_ids.empty()) carry_out(editor, unread);

  Ledger ledger = editor.ledger();
  ++ledger.switches;
  ledger.switched_books.push_back(book_id);
  editor.put(ledger);
}

void carry_out(Editor& editor, const PruneVersions& change) {
  PackVersions versions = editor.versions_of(change.book_id);
  for (const std::uint32_t number : change.numbers) {
    if (number == versions.active)
      fail(Fault::conflict, "version {} is the active one, and cannot be pruned", number);
    if (versions.at(number).pruned_at == 0) versions.at(number).pruned_at = editor.time();
    editor.erase_versioned_pages(change.book_id, number);
  }
  editor.put(change.book_id, versions);
}

void carry_out(Editor& editor, const NoteSearchable& change) {
  Ledger ledger = editor.ledger();
  if (ledger.switches != change.switches) return;
  std::erase(ledger.switched_books, change.book_id);
  editor.put(ledger);
}

}  // namespace platen::store
