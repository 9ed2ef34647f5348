#include "store/recovery/catalogue_safety.hpp"

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/packs/files.hpp"
#include "store/packs/manifest.hpp"
#include "store/packs/seal.hpp"
#include "store/recovery/catalogue_copies.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::store {

bool has_catalogue(const StateFolder& state) {
  return FileStamp::of(lmdb::data_file_in(state.catalogue())).value_or(FileStamp{}).size > 0;
}

void refuse_lost_catalogue(const StateFolder& state) {
  if (has_catalogue(state)) return;
  const std::vector<std::filesystem::path> packs = files::folders_in(state.packs());
  // Whoever opens a cluster's packs without cluster.nats is told so later.
  if (std::ranges::count(packs, state.cluster_files()) > 0) return;
  const bool has_packs = std::ranges::any_of(
      packs, [](const auto& pack) { return files::stamp_of(pack / "manifest.json").has_value(); });
  if (!has_packs && catalogue_copies(state).empty()) return;
  fail(Fault::conflict, "the catalogue {} is missing or empty, but {} shows that there was one{}",
       lmdb::data_file_in(state.catalogue()).string(),
       (has_packs ? state.packs() : state.catalogue_copies()).string(), recovery_advice(state));
}

std::string recovery_advice(const StateFolder& state) {
  return fmt::format(
      ".\nNothing has been changed. To get it back, do one of these:\n"
      "  platen rebuild --state {}\n"
      "      makes it again from its latest automatic copy and from the packs\n"
      "  platen restore --state NEW_FOLDER BACKUP\n"
      "      makes a new state folder from a backup",
      state.root().string());
}

bool contradicts_manifest(const Catalogue& catalogue, const StateFolder& state,
                          const std::string& book_id) {
  PackRecords records;
  const auto seal = catalogue.read([&](const Snapshot& now) {
    records = PackRecords::of(now, book_id, versions_of(now, book_id).active);
    return is_unsealed(now, book_id) ? std::nullopt : seal_of(now, book_id);
  });
  const std::string manifest = seal ? manifest_text(state, book_id) : "";
  return seal && sha256_hex(manifest) == seal->manifest_sha256 &&
         !has_same_pages(records, manifest);
}

void verify_catalogue(const Catalogue& catalogue, const StateFolder& state) {
  try {
    catalogue.check();
    for (const std::string& id : catalogue.read(shelved_book_ids)) {
      if (!contradicts_manifest(catalogue, state, id)) continue;
      lmdb::fail_as_damaged(state.catalogue(),
                            fmt::format("it differs from {}, which was written from it",
                                        state.short_name(state.manifest(id))));
    }
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
    throw Error(error.fault(), error.what() + recovery_advice(state));
  }
}

}  // namespace platen::store
