#include "store/packs/versions.hpp"

#include <set>

#include "store/books/records.hpp"
#include "store/books/tallies.hpp"
#include "store/packs/files.hpp"
#include "store/packs/manifest.hpp"
#include "store/packs/verify.hpp"
#include "store/pages/records.hpp"
#include "store/versions/changes.hpp"
#include "store/versions/records.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/io/atomic_file.hpp"
#include "support/io/named_lock.hpp"

namespace platen::store {

namespace fs = std::filesystem;

fs::path folder_of(const StateFolder& state, const std::string& book_id,
                   const PackVersions& versions, std::uint32_t number) {
  const VersionStatus status = versions.status_of(versions.at(number));
  if (status == VersionStatus::active) return state.pack(book_id);
  if (status == VersionStatus::archived) return state.archive(book_id) / std::to_string(number);
  if (status == VersionStatus::candidate) return state.candidates(book_id) / std::to_string(number);
  fail(Fault::conflict, "version {} is {}", number, word_for(status));
}

std::string manifest_hash_of(const Snapshot& catalogue, const std::string& book_id,
                             std::uint32_t number) {
  const PackVersions versions = versions_of(catalogue, book_id);
  return number == versions.active ? seal_of(catalogue, book_id).value_or(Seal{}).manifest_sha256
                                   : versions.at(number).manifest_sha256;
}

std::vector<Problem> check_version(const fs::path& folder, const PackVersion& version) {
  const fs::path manifest = folder / "manifest.json";
  if (std::string fault = fault_of(manifest, version.manifest_sha256); !fault.empty())
    return {{manifest, std::move(fault)}};
  std::vector<Problem> problems;
  std::set<std::string> seen;
  for (const PackPage& page : read_pack(folder).pages) {
    for (const PackFile& file : page.files) {
      std::string fault =
          seen.insert(file.path).second ? fault_of(folder / file.path, file.sha256) : "";
      if (!fault.empty()) problems.push_back({folder / file.path, std::move(fault)});
    }
  }
  return problems;
}

void activate_version(Catalogue& catalogue, const StateFolder& state,
                      const ActivateVersion& change) {
  const std::string& book_id = change.book_id;
  const auto lock =
      NamedLock::take(state.locks(), pack_lock_name(book_id), NamedLock::Mode::shared);
  const auto among_nodes = catalogue.lock_pack(book_id);
  const PackVersions versions =
      catalogue.read([&](const Snapshot& now) { return versions_of(now, book_id); });
  if (change.number != versions.active) {
    const fs::path folder = folder_of(state, book_id, versions, change.number);
    for (const auto& [file, cause] : check_version(folder, versions.at(change.number)))
      fail(Fault::damaged_file, "version {} is refused, and nothing has changed: {}: {}",
           change.number, file, cause);
    for (const PackPage& page : read_pack(folder).pages) {
      for (const PackFile& file : page.files)
        files::share(folder / file.path, file.role == "image" ? state.image(book_id, file.sha256)
                                                              : state.pack(book_id) / file.path);
    }
    files::sync(state.pack(book_id) / "ocr");
  }
  catalogue.apply({change});
}

}  // namespace platen::store
