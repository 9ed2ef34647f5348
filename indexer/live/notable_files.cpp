#include "indexer/live/notable_files.hpp"

#include <algorithm>
#include <set>

#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"

namespace platen::indexer {
namespace {

NotableFiles notable_among(std::string_view folder, const std::vector<std::string>& names) {
  NotableFiles found;
  std::set<std::string, std::less<>> containers;
  for (const std::string& name : names) {
    const std::string extension = store::extension_of(name);
    if (extension == "zip" || extension == "pdf") containers.emplace(item_name(stem_key(name)));
    found.has_metadata_folder |= name == "metadata";
    const bool is_sheet = std::ranges::count(sheet_extensions, extension) > 0;
    if (extension != "xml" && !is_sheet) continue;
    const std::string stem = stem_key(name);
    const std::string path = store::join_path(folder, name);
    const auto add_if = [&](std::vector<NotableFiles::OfItem>& list, std::string_view ending) {
      if (stem.ends_with(ending))
        list.push_back({path, stem.substr(0, stem.size() - ending.size())});
      if (stem == ending.substr(1) && ending != "_meta") list.push_back({path});
    };
    if (is_sheet) {
      add_if(found.page_lists, ".pages");
      if (stem == "metadata") found.sheets.push_back(path);
    } else {
      add_if(found.scandata, "_scandata");
      add_if(found.archive_metas, "_meta");
    }
  }
  for (auto* list : {&found.scandata, &found.archive_metas, &found.page_lists}) {
    for (NotableFiles::OfItem& file : *list) file.has_container = containers.contains(file.item);
  }
  return found;
}

}  // namespace

std::shared_ptr<const NotableFiles> NotableFolders::in(std::string_view folder) {
  const auto stamp = library_->stamp_of_folder(folder);
  return folders_.get(
      stamp.value_or(FileStamp{}).text() + std::string(folder), [&](const NotableFiles*) {
        const Moment start = uptime();
        const auto names = stamp ? library_->names_in(folder) : std::nullopt;
        NotableFiles found = notable_among(folder, names.value_or(std::vector<std::string>{}));
        // File systems count time in steps, so a folder that has just changed may do so again
        // unseen. For a very large one, reading it again may take only a small share of the time.
        const bool has_settled =
            !stamp || std::abs(now() - (stamp->changed_ns / 1'000'000)) > 3 * one_second;
        return ExpiringCache<NotableFiles>::Made{
            std::move(found),
            has_settled ? one_hour : std::max(one_second, 20 * (uptime() - start))};
      });
}

}  // namespace platen::indexer
