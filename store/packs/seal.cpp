#include "store/packs/seal.hpp"

#include <unordered_set>

#include "store/packs/manifest.hpp"
#include "support/error.hpp"
#include "support/io/atomic_file.hpp"
#include "support/io/named_lock.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

/// Only what Platen itself writes: files of pages, and what a crash has left half written.
void sweep(const fs::path& pack, const std::unordered_set<std::string>& needed) {
  std::error_code error;
  for (const fs::path& folder : {pack, pack / "tiles", pack / "ocr"}) {
    for (const auto& entry : fs::directory_iterator(folder, error)) {
      const std::string name = entry.path().filename();
      const bool is_unused = (name.starts_with("page_") || name.starts_with("book.")) &&
                             !needed.contains(folder.filename() / name);
      if (is_unused || name.starts_with(".part-")) fs::remove(entry.path(), error);
    }
  }
}

}  // namespace

std::string manifest_text(const StateFolder& state, std::string_view book_id) {
  const fs::path file = state.manifest(book_id);
  return FileStamp::of(file) ? read_file(file) : "";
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
  const auto lock = NamedLock::try_take(state.locks(), pack_lock_name(book_id));
  if (!lock) return false;

  Book book;
  std::vector<Page> pages;
  std::unordered_set<std::string> needed;
  SealPack change{book_id};
  catalogue.read([&](const Snapshot& snapshot) {
    book = snapshot.book(book_id).value_or(Book{});
    pages = snapshot.pages_of(book_id);
    for (const auto& some : {pages, snapshot.withdrawn_pages_of(book_id)}) {
      for (const Page& page : some)
        needed.insert({page.tiles.path, page.text.file.path, page.text.original.path});
    }
    change.revision = snapshot.tally(book_id).revision;
    change.seal = snapshot.seal(book_id).value_or(Seal{.created_at = now()});
  });

  const std::string before = manifest_text(state, book_id);
  std::string text = write_manifest(book, pages, change.seal, recipe);
  if (text != before) {
    refuse_newer_pack(state, book_id, before);
    change.seal.updated_at = now();
    text = write_manifest(book, pages, change.seal, recipe);
    write_atomically(state.manifest(book_id), text);
  }
  sweep(state.pack(book_id), needed);
  change.seal.manifest_sha256 = sha256_hex(text);
  change.seal.is_broken = false;
  catalogue.apply({change});
  return true;
}

}  // namespace platen::store
