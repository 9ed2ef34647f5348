#include "store/packs/seal.hpp"

#include <map>
#include <unordered_set>

#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/packs/files.hpp"
#include "store/packs/manifest.hpp"
#include "store/packs/versions.hpp"
#include "store/pages/tables.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/io/named_lock.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

using Paths = std::unordered_set<std::string>;

using Unneeded = decltype(Seal::unneeded);

/// No lock reaches the other nodes of a cluster, which may have yet to report a new file, or may be
/// sending from an old one.
constexpr Moment cluster_grace = one_hour;

/// Removes only what Platen itself writes: files of pages, and what a crash has left half written.
/// Returns those that have to wait, as `before` did at the last time.
Unneeded sweep(const StateFolder& state, const std::string& book_id, const Paths& needed,
               const Unneeded& before, bool is_shared) {
  const fs::path pack = state.pack(book_id);
  const fs::path images = state.images(book_id);
  const auto nobody_sends = NamedLock::try_take(state.locks(), sending_lock_name(book_id));
  std::map<std::string, Moment> noted(before.begin(), before.end());
  Unneeded waiting;
  for (const fs::path& folder : {pack, pack / "tiles", pack / "ocr", pack / "images", images}) {
    for (const auto& [path, stamp] : files::files_in(folder)) {
      const std::string name = path.filename();
      const bool is_own =
          folder == images || name.starts_with("page_") || name.starts_with("book.");
      if ((!is_own || needed.contains(path)) && !name.starts_with(".part-")) continue;
      const Moment since =
          std::max(noted.try_emplace(name, now()).first->second, stamp.modified_ns / 1'000'000);
      if (!nobody_sends || (is_shared && now() - since < cluster_grace)) {
        waiting.emplace_back(name, since);
      } else {
        files::remove(path);
      }
    }
  }
  for (const fs::path& folder : {pack / "images", images}) files::remove_folder_if_empty(folder);
  return waiting;
}

void link_images(const StateFolder& state, const std::vector<Page>& pages, const fs::path& folder) {
  for (const Page& page : pages) {
    if (page.image && page.has_current_image())
      files::share(state.image(page.book_id, page.image->sha256), folder / image_path_of(page));
  }
}

/// The runs of `platen segment` go where their version goes.
void share_segmentations(const fs::path& from, const fs::path& to, const fs::path& except = {}) {
  for (const auto& [path, stamp] : files::files_in(from / "segmentation")) {
    const fs::path name = "segmentation" / path.filename();
    if (name.extension() == ".json" && name != except) files::share(path, to / name);
  }
}

/// A version that is not active has a folder of its own, which is written once.
void seal_version(Catalogue& catalogue, const StateFolder& state, const std::string& book_id,
                  const PackVersions& versions, const PackVersion& version, TileRecipe recipe) {
  const PackRecords records = catalogue.read(
      [&](const Snapshot& now) { return PackRecords::of(now, book_id, version.number); });
  const fs::path folder = folder_of(state, book_id, versions, version.number);
  for (const Page& page : records.pages) {
    for (const auto& [role, file] : page.files())
      files::share(state.pack(book_id) / file.path, folder / file.path);
  }
  link_images(state, records.pages, folder);
  if (versions.status_of(version) == VersionStatus::archived)
    share_segmentations(state.pack(book_id), folder);
  // The links must outlast a power cut, since the pack's own names go next.
  for (const char* name : {"ocr", "images"}) files::sync(folder / name);
  const std::string text =
      write_manifest(records, {.created_at = version.created_at, .updated_at = now()}, recipe);
  files::write(folder / "manifest.json", text);
  catalogue.apply({SealVersion{book_id, version.number, sha256_hex(text)}});
}

void remove_left_folders(const StateFolder& state, const std::string& book_id,
                         const PackVersions& versions, const SegmentationOptions& accepted) {
  if (versions.all.size() == 1) return;
  for (const auto& [parent, status] :
       {std::pair(state.archive(book_id), VersionStatus::archived),
        std::pair(state.candidates(book_id), VersionStatus::candidate)}) {
    share_segmentations(parent / std::to_string(versions.active), state.pack(book_id),
                        segmentation_path(accepted));
    for (const PackVersion& version : versions.all) {
      if (versions.status_of(version) != status)
        files::remove_folder(parent / std::to_string(version.number));
    }
    files::remove_folder_if_empty(parent);
  }
}

Paths needed_files(const Snapshot& catalogue, const StateFolder& state, const PackRecords& active) {
  const std::string& book_id = active.book.id;
  const fs::path pack = state.pack(book_id);
  Paths needed;
  const auto need = [&](const StoredText& text, const std::optional<PageImage>& image) {
    needed.insert({pack / text.file.path, pack / text.original.path});
    if (image) needed.insert(state.image(book_id, image->sha256));
  };
  for (const auto& some : {active.pages, withdrawn_pages_of(catalogue, book_id)}) {
    for (const Page& page : some) {
      needed.insert(pack / page.tiles.path);
      if (!page.is_withdrawn() && page.has_current_image())
        needed.insert(pack / image_path_of(page));
      need(page.text, page.image);
    }
  }
  for (const PackVersion& version : versions_of(catalogue, book_id).all) {
    const bool has_folder = !version.manifest_sha256.empty();
    if (has_folder && version.images.quality == 0) continue;
    for (const VersionedPage& page : versioned_pages(catalogue, book_id, version.number))
      need(has_folder ? StoredText{} : page.text, page.image);
  }
  return needed;
}

void seal_alone(Catalogue& catalogue, const StateFolder& state, const std::string& book_id,
                TileRecipe recipe) {
  const auto among_nodes = catalogue.lock_pack(book_id);
  const std::string before = manifest_text(state, book_id);
  PackVersions versions =
      catalogue.read([&](const Snapshot& now) { return versions_of(now, book_id); });
  for (const PackVersion& version : versions.all) {
    const VersionStatus status = versions.status_of(version);
    if (version.manifest_sha256.empty() &&
        (status == VersionStatus::archived || status == VersionStatus::candidate))
      seal_version(catalogue, state, book_id, versions, version, recipe);
  }

  PackRecords records;
  Paths needed;
  SegmentationOptions accepted;
  SealPack change{book_id};
  catalogue.read([&](const Snapshot& snapshot) {
    versions = versions_of(snapshot, book_id);
    records = PackRecords::of(snapshot, book_id, versions.active);
    needed = needed_files(snapshot, state, records);
    accepted = contents_of(snapshot, book_id).run.options;
    change.revision = tally_of(snapshot, book_id).revision;
    change.seal = seal_of(snapshot, book_id).value_or(Seal{.created_at = now()});
  });
  std::string text = write_manifest(records, change.seal, recipe);
  if (text != before) refuse_newer_pack(state, book_id, before);
  link_images(state, records.pages, state.pack(book_id));
  if (text != before) {
    change.seal.updated_at = now();
    text = write_manifest(records, change.seal, recipe);
    files::write(state.manifest(book_id), text);
  }
  change.seal.unneeded =
      sweep(state, book_id, needed, change.seal.unneeded, !catalogue.membership().cluster.empty());
  remove_left_folders(state, book_id, versions, accepted);
  change.seal.manifest_sha256 = sha256_hex(text);
  change.seal.is_broken = false;
  catalogue.apply({change});
}

}  // namespace

std::string manifest_text(const StateFolder& state, std::string_view book_id) {
  return files::read(state.manifest(book_id)).value_or("");
}

void refuse_newer_pack(const StateFolder& state, std::string_view book_id,
                       std::string_view manifest) {
  try {
    read_manifest(manifest);
  } catch (const Error& error) {
    if (error.fault() != Fault::conflict) return;
    fail(Fault::conflict, "{} is left alone: {}", state.manifest(book_id).string(), error.what());
  }
}

bool seal_pack(Catalogue& catalogue, const StateFolder& state, const std::string& book_id,
               TileRecipe recipe) {
  const auto no_backup =
      NamedLock::try_take(state.locks(), backup_lock_name, NamedLock::Mode::shared);
  if (!no_backup) return false;
  const auto lock = NamedLock::try_take(state.locks(), pack_lock_name(book_id));
  if (lock) seal_alone(catalogue, state, book_id, recipe);
  return lock.has_value();
}

void seal_when_free(Catalogue& catalogue, const StateFolder& state, const std::string& book_id,
                    TileRecipe recipe) {
  const auto is_due = [&] {
    return catalogue.read([&](const Snapshot& now) { return is_unsealed(now, book_id); });
  };
  if (!is_due()) return;
  const auto no_backup = NamedLock::take(state.locks(), backup_lock_name, NamedLock::Mode::shared);
  const auto lock = NamedLock::take(state.locks(), pack_lock_name(book_id));
  if (is_due()) seal_alone(catalogue, state, book_id, recipe);
}

}  // namespace platen::store
