#include "store/published/page_finder.hpp"

#include <algorithm>

#include "imaging/tiles/tile_reader.hpp"
#include "store/library/names.hpp"
#include "store/packs/files.hpp"
#include "store/pages/tables.hpp"
#include "store/published/tiles.hpp"
#include "support/descriptors.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/log.hpp"
#include "support/process/descriptor_limit.hpp"

namespace platen::store {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds freshness{1};

std::string tiles_version(const Page& page) {
  return page.tiles.sha256.substr(0, 32);
}

/// From a bucket, only the way here may have been at fault, so that is tried again each minute.
std::string key_of(const StampedSource& tiles) {
  return fmt::format("{} {}", tiles.stamp().text(),
                     tiles.in_file() ? 0 : uptime() / (60 * one_second));
}

bool is_form_of_other_size(const Scan& scan, const Leaf& leaf) {
  return scan.size != leaf.scan.size &&
         std::ranges::count(leaf.forms, scan.source, &Form::source) > 0;
}

}  // namespace

TileRecipe recipe_of(const Settings& settings) {
  return {settings.image.tile_size, static_cast<int>(settings.image.jpeg_quality)};
}

PageFinder::PageFinder(const Settings& settings, const Library& library, const Catalogue& catalogue,
                       StateFolder state, Notices notices, RestrictionOf restriction_of)
    : library_(&library),
      catalogue_(&catalogue),
      state_(std::move(state)),
      notices_(std::move(notices)),
      restriction_of_(std::move(restriction_of)),
      recipe_(settings.packs.tiles ? std::optional(recipe_of(settings)) : std::nullopt),
      caches_(state_.scratch(), settings.cache.blocks_mb << 20, settings.cache.unpacked_mb << 20),
      opener_(library, state_.scratch()),
      masters_(opener_, caches_, settings.cache.open_masters),
      found_(settings.cache.open_pages),
      damaged_(settings.cache.open_pages),
      intact_(settings.cache.open_pages) {}

PageFinder::Found PageFinder::find_fresh(std::string_view id) {
  auto page = found_.find(id);
  if (!page || Clock::now() - page->time > freshness) return {};
  auto master = masters_.find(page->version);
  return {std::move(page), std::move(master)};
}

PageFinder::Found PageFinder::open(const std::string& id, bool needs_master) {
  const auto before = found_.find(id);
  const auto drop = [&] {
    found_.erase(id);
    if (before) masters_.close(before->version);
  };
  FoundPage found{.time = Clock::now()};
  Target target;
  try {
    target = resolve(id);
    found.restriction =
        restriction_of_(target.page ? target.page->book_id : "", target.place.source);
  } catch (const Error&) {
    drop();
    throw;
  }
  const auto& [page, place, outage] = target;
  const FileStamp stamp = page ? page->leaf.scan.stamp : place.file->stamp();
  found.version = version_of(place.source, stamp);
  found.changed_ns = stamp.changed_ns;
  if (before && before->version != found.version) drop();
  if (page) {
    const Scan& scan = page->leaf.scan;
    found.id = page->id;
    found.book_id = page->book_id;
    found.size = scan.size;
    found.cut = page->decided.cut;
    found.layout = {scan.has_colour ? 3 : 1, scan.has_alpha};
    if (page->tiles.recipe == recipe_) open_tiles(*page, before.get(), found);
  }

  OpenMasters::Pointer master;
  if (needs_master || !found.tiles) {
    if (outage) std::rethrow_exception(outage);
    if (!place.file) {
      fail(Fault::busy, "The file of this page is not at {} at the moment.", place.source.text());
    }
    master = masters_.open(place);
    found.size = master->master.size();
    found.layout = master->master.layout();
  }
  auto shared = std::make_shared<const FoundPage>(std::move(found));
  found_.insert(id, shared, 1);
  keep_within(DescriptorShare::pages, found_);
  return {std::move(shared), std::move(master)};
}

PageFinder::Target PageFinder::resolve(const std::string& id) {
  std::optional<PageSource> copy;
  auto page = catalogue_->read([&](const Snapshot& snapshot) -> std::optional<Page> {
    const auto cited = find_page(snapshot, id);
    if (!cited) return std::nullopt;
    Page listed = listed_page(snapshot, id);
    if (is_form_of_other_size(cited->leaf.scan, listed.leaf)) copy = cited->leaf.scan.source;
    return listed;
  });
  // The regions that have been cited under this id are in the pixels of that copy.
  if (copy && library_->open_file(copy->file)) return {std::nullopt, opener_.locate(copy->text())};
  if (page) return resolve_page_id(std::move(*page));

  LocatedPage place;
  try {
    place = opener_.locate(id);
  } catch (const Error& error) {
    if (error.fault() != Fault::busy || !library_->traits().has_outages) throw;
    page = catalogue_->read([&](const Snapshot& snapshot) { return page_at(snapshot, id); });
    if (!page) throw;
    place.source = page->leaf.scan.source;
    return {std::move(page), std::move(place), std::current_exception()};
  }
  page = catalogue_->read(
      [&](const Snapshot& snapshot) { return page_at(snapshot, place.source.text()); });
  if (page && page->leaf.scan.stamp != place.file->stamp()) {
    notices_.library_has_changed();
    page.reset();
  }
  return {std::move(page), std::move(place)};
}

PageFinder::Target PageFinder::resolve_page_id(Page page) {
  LocatedPage place{page.leaf.scan.source};
  try {
    place.file = library_->open_file(place.source.file);
  } catch (const Error& error) {
    if (is_out_of_descriptors(error)) throw;
    // The tiles can stand in for a library that is not mounted, or a file that cannot be opened.
    if (error.fault() != Fault::busy && !page.has_current_tiles()) throw;
    if (library_->traits().has_outages) return {std::move(page), place, std::current_exception()};
  }
  if (place.file && place.file->stamp() == page.leaf.scan.stamp) return {std::move(page), place};
  notices_.library_has_changed();
  if (place.file && !is_displaced(page, place)) return {std::nullopt, place};
  return {std::move(page), {place.source}};
}

/// True if the page has been renumbered, and another has its place, since the catalogue last
/// looked.
bool PageFinder::is_displaced(const Page& page, const LocatedPage& place) {
  const Scan& scan = page.leaf.scan;
  std::string fingerprint;
  try {
    fingerprint = opener_.fingerprint_of(place, *opener_.bytes_of(place));
  } catch (const Error& error) {
    return error.fault() == Fault::not_found;  // Opening it gives any other cause in full.
  }
  if (fingerprint == scan.fingerprint) return false;
  if (!scan.source.member.empty() || scan.source.number > 0) return true;
  const bool is_another_page = catalogue_->read(
      [&](const Snapshot& snapshot) { return !pages_like(snapshot, fingerprint, 1).empty(); });
  if (is_another_page || place.file->stamp().inode == scan.stamp.inode) return is_another_page;
  return std::ranges::any_of(library_->examine(folder_of(scan.source.file)).files,
                             [&](const auto& file) { return file.stamp.is_same_file(scan.stamp); });
}

void PageFinder::open_tiles(const Page& page, const FoundPage* before, FoundPage& found) {
  auto path = published_tiles_of(state_, page);
  if (!path) return;
  found.tiles_path = std::move(*path);
  std::string key = page.tiles.sha256;
  try {
    const auto file =
        files::open_unchanging(found.tiles_path, page.tiles.bytes, page.tiles.changed_ns);
    key = key_of(*file);
    if (damaged_.find(key)) fail(Fault::damaged_file, "it is damaged");
    if (before != nullptr && before->tiles &&
        before->tiles_as_master->file->stamp() == file->stamp()) {
      found.tiles = before->tiles;
      found.tiles_as_master = before->tiles_as_master;
      return;
    }
    auto tiles = std::make_shared<const imaging::TileFile>(file);
    if (file->size() != page.tiles.bytes || tiles->index().image() != found.size) {
      fail(Fault::damaged_file, "it is not the file that was stored");
    }
    // One that has been touched since it was last seen whole may be another page's.
    if (file->stamp().changed_ns != page.tiles.changed_ns && !intact_.find(key)) {
      if (sha256_hex(*file) != page.tiles.sha256)
        fail(Fault::damaged_file, "its hash does not match");
      intact_.insert(key, std::make_shared<const bool>(), 1);
    }
    found.tiles_as_master = std::make_shared<const OpenMaster>(
        OpenMaster{page.leaf.scan.source.text(),
                   file,
                   {file, imaging::read_as_master(tiles), tiles_version(page), caches_}});
    found.tiles = std::move(tiles);
  } catch (const Error& error) {
    if (is_out_of_descriptors(error)) throw;
    if (error.fault() != Fault::damaged_file && error.fault() != Fault::not_found) return;
    note_damage(found, key, error.what());
  }
}

void PageFinder::add_versions(const Page& page, Versions& versions) {
  versions.insert(version_of(page.leaf.scan.source, page.leaf.scan.stamp));
  if (!page.tiles.path.empty()) versions.insert(tiles_version(page));
}

std::size_t PageFinder::forget(const Versions& versions) {
  const auto is_theirs = [&](std::string_view key, const auto&) {
    return versions.contains(key.substr(0, key.find(' ')));
  };
  for (const std::string& version : versions) masters_.close(version);
  return found_.erase_if([&](std::string_view, const FoundPage& page) {
    return versions.contains(page.version);
  }) + caches_.blocks.erase_if(is_theirs) +
         caches_.unpacked.erase_if(is_theirs);
}

void PageFinder::report_damage(const FoundPage& page, std::string_view cause) {
  const StampedSource& file = *page.tiles_as_master->file;
  file.discard_local_copies();
  note_damage(page, key_of(file), cause);
}

void PageFinder::note_damage(const FoundPage& page, const std::string& key,
                             std::string_view cause) {
  if (!damaged_.find(key)) {
    log::warning(fmt::format("the stored tiles of page {} cannot be used, so its master is: {}",
                             page.id, cause));
    damaged_.insert(key, std::make_shared<const bool>(), 1);
  }
  notices_.tiles_are_damaged(page);
}

}  // namespace platen::store
