#include "indexer/rebuild/rebuild.hpp"

#include <map>
#include <thread>

#include "indexer/rebuild/recover_pack.hpp"
#include "indexer/scanning/scanner.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/migrations/migrate.hpp"
#include "store/packs/files.hpp"
#include "store/pages/tables.hpp"
#include "store/recovery/catalogue_copies.hpp"
#include "store/recovery/catalogue_safety.hpp"
#include "support/error.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

namespace fs = std::filesystem;
using store::Snapshot;

/// Puts the latest catalogue that is sound into `folder`, and returns where it came from.
fs::path copy_latest_sound(const store::StateFolder& state, const fs::path& folder) {
  std::vector<fs::path> candidates = store::catalogue_copies(state);
  if (store::has_catalogue(state)) candidates.insert(candidates.begin(), state.catalogue());
  for (const fs::path& candidate : candidates) {
    fs::path file = store::lmdb::data_file_in(candidate);
    if (FileStamp::of(file).value_or(FileStamp{}).size == 0) continue;
    store::files::write(store::lmdb::data_file_in(folder), FileSource(file));
    try {
      store::migrate_copy(folder);
      store::Catalogue(folder).check();
      return file;
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged_file) throw;
      log::warning(fmt::format("{} is damaged, and is passed over", file.string()));
      fs::remove_all(folder);
    }
  }
  return {};
}

/// Throws if a part of the library cannot be read, since its pages would be taken for lost.
void scan_whole_library(const Context& context) {
  Scanner scanner(context, [] {});
  std::vector<std::string> waiting = scanner.scan().waiting;
  // Files that have only just been put back have to settle.
  for (int round = 0; round < 3 && !waiting.empty(); ++round) {
    std::this_thread::sleep_for(std::chrono::seconds(context.settings.index.settle_seconds));
    waiting = scanner.scan().waiting;
  }
  std::vector<store::Problem> problems = context.catalogue->read(
      [](const Snapshot& now) { return store::catalogue_state_of(now).problems; });
  for (std::string& path : waiting) problems.push_back({std::move(path), "it is being written"});
  if (problems.empty()) return;
  fail(Fault::busy, "{}: {}. Nothing has been changed: run this again when the library is whole",
       problems[0].source.empty() ? "the library" : problems[0].source, problems[0].cause);
}

bool knows_more(const Context& context, const store::ReadBack& pack) {
  const auto seal = context.catalogue->read(
      [&](const Snapshot& now) { return store::seal_of(now, pack.book.id); });
  if (!seal) return true;
  if (seal->manifest_sha256 != pack.version.manifest_sha256)
    return pack.updated_at / one_second >= seal->updated_at / one_second;
  return store::contradicts_manifest(*context.catalogue, context.state, pack.book.id);
}

/// Returns the folders of the packs to recover, the latest last, so that a page which two of them
/// list ends up where it was last.
std::vector<fs::path> match_packs(const Context& context, ScanMatcher& scans,
                                  RebuildReport& report) {
  std::multimap<Moment, fs::path> by_time;
  for (const fs::path& folder : store::files::folders_in(context.state.packs())) {
    if (!store::files::stamp_of(folder / "manifest.json")) continue;
    try {
      const store::ReadBack pack = store::read_back(folder);
      if (pack.pages.empty()) continue;
      // Also those of the other packs, whose scans must go to no other page.
      for (const store::Page& page : pack.pages) scans.look_in_place(page);
      if (knows_more(context, pack)) by_time.emplace(pack.updated_at, folder);
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged_file) throw;
      report.problems.push_back({context.state.short_name(folder), error.what()});
    }
  }
  scans.look_elsewhere();
  std::vector<fs::path> folders;
  folders.reserve(by_time.size());
  for (const auto& [time, folder] : by_time) folders.push_back(folder);
  return folders;
}

void count(const store::Catalogue& catalogue, RebuildReport& report) {
  catalogue.read([&](const Snapshot& now) {
    report.pages = store::tally_of(now, store::library_tally).pages;
    report.illustrations = store::tally_of(now, store::library_tally).illustrations;
    for (const std::string& id : store::shelved_book_ids(now)) {
      report.books += store::tally_of(now, id).pages > 0 ? 1 : 0;
      for (const store::Page& page : store::pages_of(now, id))
        report.corrections += std::ssize(page.corrections);
    }
  });
}

void rebuild_in(const store::StateFolder& work, Context context, RebuildReport& report) {
  report.started_from = copy_latest_sound(context.state, work.catalogue());
  store::Catalogue catalogue(work.catalogue());
  if (!catalogue.membership().cluster.empty())
    fail(Fault::conflict,
         "this state is a cluster's node, which takes its catalogue from the others");
  store::Catalogue surveyed(work.root() / "surveyed");
  context.catalogue = &surveyed;
  scan_whole_library(context);
  if (surveyed.read([](const Snapshot& now) {
        return store::tally_of(now, store::library_tally).pages == 0;
      }))
    fail(Fault::conflict, "the library {} has no books: mount it, or name it with --library",
         context.library->real_location());

  context.catalogue = &catalogue;
  ScanMatcher scans(context, surveyed);
  for (const fs::path& folder : match_packs(context, scans, report)) {
    ++report.packs;
    std::ranges::move(recover_pack(context, store::read_back(folder), scans, surveyed),
                      std::back_inserter(report.problems));
  }
  scan_whole_library(context);
  catalogue.check();
  count(catalogue, report);
}

}  // namespace

RebuildReport rebuild_catalogue(const Settings& settings, const store::Library& library,
                                const store::StateFolder& state) {
  const store::StateFolder work(state.root() / ".part-rebuild");
  fs::remove_all(work.root());
  RebuildReport report;
  try {
    rebuild_in(work, {settings, &library, nullptr, nullptr, state}, report);
  } catch (const std::exception&) {
    store::files::remove_folder(work.root());
    throw;
  }
  fs::remove_all(state.search());
  if (store::has_catalogue(state)) {
    report.set_aside = fmt::format("{}-replaced-{}", state.catalogue().string(), now());
    fs::rename(state.catalogue(), report.set_aside);
  }
  fs::remove_all(state.catalogue());
  fs::rename(work.catalogue(), state.catalogue());
  sync_folder(state.root());
  fs::remove_all(work.root());

  store::Catalogue catalogue(state.catalogue());
  store::SearchIndex search(catalogue, state);
  for (const std::string& id : catalogue.read(store::shelved_book_ids)) search.update_book(id);
  return report;
}

}  // namespace platen::indexer
