#include "store/published/site_export.hpp"

#include <fcntl.h>

#include "iiif/image/info.hpp"
#include "iiif/image/tiling.hpp"
#include "iiif/presentation/documents.hpp"
#include "imaging/tiles/tile_file.hpp"
#include "store/contents/tables.hpp"
#include "store/packs/files.hpp"
#include "store/packs/seal.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/published/tiles.hpp"
#include "support/error.hpp"
#include "support/io/named_lock.hpp"
#include "support/io/spool.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

void write_file(const fs::path& path, const ByteSource& content) {
  std::error_code error;
  fs::create_directories(path.parent_path(), error);
  if (error)
    fail(Fault::system, "cannot make {}: {}", path.parent_path().string(), error.message());
  const Descriptor file(open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
  std::uint64_t offset = 0;
  for_each_piece(content, [&](std::string_view piece) {
    if (!file || !write_all(file, offset, piece)) fail_with_errno("cannot write " + path.string());
    offset += piece.size();
  });
}

void export_service(const imaging::TileFile& tiles, const fs::path& folder,
                    const std::string& url) {
  const imaging::TileIndex& index = tiles.index();
  const std::vector<Size> sizes = iiif::listed_sizes(index.image(), index.policy());
  for (const iiif::Plan& plan : index.plans()) {
    const auto* entry = index.find(plan);
    if (entry == nullptr) fail(Fault::damaged_file, "a tile is missing");
    const auto bytes = tiles.read(*entry);
    write_file(folder / index.path_of(plan), *bytes);
    if (plan.region.size() == index.image() && plan.size == sizes.back()) {
      write_file(folder / "full/max/0/default.jpg", *bytes);
    }
  }
  write_file(folder / "info.json",
             Spool::holding(iiif::static_info_json(url, index.image(), index.policy())));
}

}  // namespace

std::size_t export_book(const Catalogue& catalogue, const StateFolder& state, const Book& book,
                        const fs::path& folder, const std::string& base_url) {
  const auto lock =
      NamedLock::take(state.locks(), pack_lock_name(book.id), NamedLock::Mode::shared);
  refuse_newer_pack(state, book.id, manifest_text(state, book.id));
  auto [pages, contents] = catalogue.read([&](const Snapshot& now) {
    return std::pair(pages_of(now, book.id), contents_of(now, book.id));
  });
  std::vector<fs::path> tile_files;
  for (Page& page : pages) {
    page.decided.cut = 0;  // The stored tiles are those of the whole scan.
    auto file = published_tiles_of(state, page);
    if (!file) {
      fail(Fault::conflict, "{} has no stored tiles: run platen index first, with tiles turned on",
           page.leaf.scan.source.text());
    }
    tile_files.push_back(std::move(*file));
  }

  const iiif::Addresses urls{base_url, iiif::Version::v3, true};
  iiif::Policy policy;
  for (std::size_t i = 0; i < pages.size(); ++i) {
    const Page& page = pages[i];
    const fs::path& file = tile_files[i];
    try {
      const imaging::TileFile tiles(files::open(file));
      export_service(tiles, folder / "iiif" / page.id, urls.image_service(page.id));
      policy = tiles.index().policy();
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged_file && error.fault() != Fault::not_found) throw;
      fail(Fault::damaged_file, "{}: {}; run platen pack verify, and then platen index",
           file.string(), error.what());
    }
  }
  write_file(
      folder / "manifest.json",
      Spool::holding(iiif::manifest_json(manifest_of(book, pages, contents.starts), urls, policy)));
  return pages.size();
}

}  // namespace platen::store
