#include "store/packs/verify.hpp"

#include <map>

#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/jobs/book_queue.hpp"
#include "store/packs/files.hpp"
#include "store/packs/manifest.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/versions.hpp"
#include "store/pages/tables.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/named_lock.hpp"

namespace platen::store {
namespace {

/// `hashes` are those of the files that are wrong, by their paths.
void queue_repairs(Catalogue& catalogue, const std::string& book_id, const std::vector<Page>& pages,
                   const std::map<std::string, std::string>& hashes) {
  QueuePages tiles{book_id};
  QueuePages text{book_id, {}, text_step};
  for (const Page& page : pages) {
    if (hashes.contains(page.tiles.path)) tiles.page_ids.push_back(page.id);
    if (hashes.contains(page.text.file.path) || hashes.contains(page.text.original.path))
      text.page_ids.push_back(page.id);
  }
  for (const QueuePages& repair : {tiles, text}) {
    if (!repair.page_ids.empty()) catalogue.apply({repair});
  }
  for (const auto& [path, sha256] : hashes) {
    if (path.starts_with("images/")) catalogue.apply({UnsealPack{book_id}});
    if (path.starts_with("segmentation/")) catalogue.apply({RequestArticles{book_id}});
  }
}

/// Without its hash if a run that is due may have replaced the file, and not yet recorded that.
SegmentRun settled_run(const Snapshot& catalogue, const StateFolder& state,
                       const std::string& book_id) {
  SegmentRun run = contents_of(catalogue, book_id).run;
  if (is_book_queued(catalogue, articles_step, book_id) &&
      files::stamp_of(state.pack(book_id) / segmentation_path(run.options)))
    run.sha256.clear();
  return run;
}

}  // namespace

std::string fault_of(const std::filesystem::path& file, std::string_view sha256) {
  try {
    return sha256_hex(*files::open(file)) == sha256 ? ""
                                                    : "it is damaged: its SHA-256 does not match";
  } catch (const Error& error) {
    if (is_transient(error)) throw;
    return error.fault() == Fault::not_found ? "it is missing" : error.what();
  }
}

Verdict verify_pack(Catalogue& catalogue, const StateFolder& state, const std::string& book_id) {
  const auto lock =
      NamedLock::take(state.locks(), pack_lock_name(book_id), NamedLock::Mode::shared);
  std::map<std::string, std::string> hashes;
  std::vector<Page> pages;
  std::string sealed_sha256;
  PackVersions versions;
  SegmentRun run;
  catalogue.read([&](const Snapshot& snapshot) {
    pages = pages_of(snapshot, book_id);
    versions = versions_of(snapshot, book_id);
    run = settled_run(snapshot, state, book_id);
    const auto seal = seal_of(snapshot, book_id);
    // While a pack changes, a crash may come between writing the manifest and recording its hash.
    if (seal && (seal->is_broken || !is_unsealed(snapshot, book_id) ||
                 !files::stamp_of(state.manifest(book_id)))) {
      sealed_sha256 = seal->manifest_sha256;
    }
  });

  Verdict verdict;
  const auto report = [&](std::string_view path, std::string cause) {
    verdict.problems.push_back({fmt::format("packs/{}/{}", book_id, path), std::move(cause)});
  };
  try {
    if (const std::string text = manifest_text(state, book_id); !text.empty()) {
      for (const PackPage& page : read_manifest(text).pages) {
        for (const PackFile& file : page.files) hashes[file.path] = file.sha256;
      }
    }
    const std::string fault =
        sealed_sha256.empty() ? "" : fault_of(state.manifest(book_id), sealed_sha256);
    if (!fault.empty()) report("manifest.json", fault);
  } catch (const Error& error) {
    if (is_transient(error)) throw;
    report("manifest.json", error.what());
    if (error.fault() == Fault::conflict) return verdict;
  }

  if (!verdict.problems.empty()) catalogue.apply({UnsealPack{book_id}});

  for (const Page& page : pages) {
    for (const auto& [role, file] : page.files()) hashes[file.path] = file.sha256;
  }
  if (!run.sha256.empty()) hashes[segmentation_path(run.options)] = run.sha256;
  std::erase_if(hashes, [&](const auto& entry) {
    const auto& [path, sha256] = entry;
    const std::filesystem::path file = state.pack(book_id) / path;
    ++verdict.files;
    verdict.bytes += files::stamp_of(file).value_or(FileStamp{}).size;
    const std::string fault = fault_of(file, sha256);
    if (!fault.empty()) report(path, fault);
    return fault.empty();
  });

  queue_repairs(catalogue, book_id, pages, hashes);
  for (const PackVersion& version : versions.all) {
    if (version.manifest_sha256.empty() || version.pruned_at != 0) continue;
    for (const auto& [file, cause] :
         check_version(folder_of(state, book_id, versions, version.number), version))
      verdict.problems.push_back({state.short_name(file), cause});
  }
  return verdict;
}

}  // namespace platen::store
