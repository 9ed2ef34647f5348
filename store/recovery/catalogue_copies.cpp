#include "store/recovery/catalogue_copies.hpp"

#include <algorithm>

#include "store/books/tallies.hpp"
#include "store/packs/files.hpp"
#include "support/error.hpp"
#include "support/io/named_lock.hpp"
#include "support/log.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

constexpr Moment one_minute = 60 * one_second;
constexpr Moment between_looks = 2 * one_second;
constexpr Moment rest_after_failure = 10 * one_minute;
/// So that copying a very large catalogue takes only a small share of the time.
constexpr int rest_for_each_moment_of_work = 50;

/// They sort by time, and have no colon, which some file systems refuse.
std::string name_for(Moment time) {
  std::string name = iso_time(time);
  std::erase(name, ':');
  return name.insert(name.size() - 1, fmt::format(".{:03}", time % one_second));
}

/// A copy's file is given the catalogue's time of modification, and its own change time tells when
/// it was made.
bool is_due(const FileStamp& catalogue, const std::vector<fs::path>& copies, Moment interval) {
  const auto latest = copies.empty() ? std::nullopt : FileStamp::of(lmdb::data_file_in(copies[0]));
  return !latest || (latest->modified_ns != catalogue.modified_ns &&
                     std::abs(now() - (latest->changed_ns / 1'000'000)) >= interval);
}

}  // namespace

std::vector<fs::path> catalogue_copies(const StateFolder& state) {
  std::vector<fs::path> copies = files::folders_in(state.catalogue_copies());
  std::erase_if(copies, [](const fs::path& copy) { return copy.filename().native()[0] == '.'; });
  std::ranges::sort(copies, std::greater());
  return copies;
}

void copy_catalogue_if_due(const Catalogue& catalogue, const StateFolder& state,
                           const Settings::State& settings) {
  const fs::path original = lmdb::data_file_in(state.catalogue());
  const auto stamp = FileStamp::of(original);
  const bool has_had_books =
      catalogue.read([](const Snapshot& now) { return tally_of(now, library_tally).revision > 0; });
  if (settings.catalogue_copies == 0 || !stamp || !has_had_books) return;
  const auto alone = NamedLock::try_take(state.locks(), "catalogue copies");
  if (!alone ||
      !is_due(*stamp, catalogue_copies(state), settings.catalogue_copy_minutes * one_minute))
    return;

  const fs::path unfinished = state.catalogue_copies() / ".part";
  files::remove_folder(unfinished);
  state.require_room();
  if (fs::space(state.root()).available / 2 < stamp->size)
    fail(Fault::disk_full, "too little space is left on the disk of {}", state.root().string());
  const fs::file_time_type modified = fs::last_write_time(original);
  catalogue.check();
  try {
    catalogue.copy_to(unfinished);
    fs::last_write_time(lmdb::data_file_in(unfinished), modified);
    fs::rename(unfinished, state.catalogue_copies() / name_for(now()));
  } catch (const std::exception&) {
    files::remove_folder(unfinished);
    throw;
  }
  sync_folder(state.catalogue_copies());
  for (auto all = catalogue_copies(state); std::ssize(all) > settings.catalogue_copies;
       all.pop_back())
    files::remove_folder(all.back());
}

CatalogueCopier::CatalogueCopier(const Catalogue& catalogue, const StateFolder& state,
                                 const Settings::State& settings)
    : thread_({.name = "catalogue copies", .low_priority = true}) {
  thread_.submit(0, [this, &catalogue, state, settings] {
    for (Moment rest = between_looks; pacer_.rest(rest);) {
      const Moment start = uptime();
      try {
        copy_catalogue_if_due(catalogue, state, settings);
        rest = std::max(between_looks, rest_for_each_moment_of_work * (uptime() - start));
      } catch (const std::exception& error) {
        if (pacer_.is_stopping()) return;
        log::error(fmt::format("no copy of the catalogue can be made: {}", error.what()));
        rest = rest_after_failure;
      }
    }
  });
}

CatalogueCopier::~CatalogueCopier() {
  pacer_.stop();
  thread_.stop();
}

}  // namespace platen::store
