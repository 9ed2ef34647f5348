#include "indexer/live/left_out_leaves.hpp"

#include <algorithm>

#include "indexer/deliveries/files/file_reader.hpp"
#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/description/file_names.hpp"
#include "indexer/description/scandata.hpp"
#include "store/library/names.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {
namespace {

/// A book's own folder lies no more than this above its images.
constexpr int most_levels = 4;

std::string_view image_path_in(const store::PageSource& source) {
  return source.member.empty() ? source.file : source.member;
}

/// The same for all forms of a page.
std::string name_in_lists(const store::PageSource& source) {
  const std::string name = page_name_of(image_path_in(source)).key;
  return source.number > 1 ? fmt::format("{}/{}", name, source.number) : name;
}

bool is_part_of_book(std::string_view folder) {
  return store::name_of(folder) == "data" || role_of_folder(store::name_of(folder));
}

/// The names under which a ZIP, PDF or TIFF may have files of its own beside it.
bool is_named_after(const NotableFiles::OfItem& file, std::string_view path) {
  const std::string stem = stem_key(path);
  return !file.item.empty() && (file.item == stem || file.item == item_name(stem) ||
                                file.item == name_key(item_of_derived(store::name_of(path))) ||
                                file.item == name_key(store::name_of(path)));
}

/// The stricter of two verdicts.
std::optional<bool> either(std::optional<bool> one, std::optional<bool> other) {
  if (one == true || other == true) return true;
  return one && other ? std::optional(false) : std::nullopt;
}

}  // namespace

LeftOutLeaves::LeftOutLeaves(const store::Library& library, NotableFolders& folders,
                             const std::filesystem::path& scratch_folder)
    : library_(&library),
      folders_(&folders),
      scratch_folder_(scratch_folder),
      opener_(library, scratch_folder),
      hidden_(library, 256) {}

std::optional<bool> LeftOutLeaves::has(const store::PageSource& source) {
  if (is_of_any_item(name_key(store::name_of(source.file)))) return false;
  return either(by_scandata(source), either(by_page_lists(source), by_page_lists_in_zip(source)));
}

std::optional<bool> LeftOutLeaves::by_scandata(const store::PageSource& source) {
  const std::string_view folder = store::folder_of(source.file);
  const bool is_loose = source.member.empty() && source.number == 0;
  std::string path;
  const auto look_in = [&](std::string_view holder, std::string_view name) {
    const auto notable = folders_->in(holder);
    for (const NotableFiles::OfItem& file : notable->scandata) {
      const bool is_for_any =
          !file.has_container && (file.item.empty() || notable->scandata.size() == 1);
      if (is_named_after(file, name) || (path.empty() && is_for_any)) path = file.path;
    }
  };
  look_in(folder, source.file);
  if (path.empty() && is_loose && is_part_of_book(folder))
    look_in(store::folder_of(folder), std::string(folder) + ".zip");
  if (path.empty()) return false;

  const auto file = is_loose && !store::extension_of(source.file).starts_with("tif")
                        ? nullptr
                        : library_->open_file(source.file);
  const bool is_own_book =
      file && (!is_loose || opener_.tiff_pages_of({{source.file}, file}, *file)->pages.size() > 1);
  const std::string around =
      is_own_book ? store::version_of({source.file}, file->stamp())
                  : store::version_of({std::string(folder)},
                                      library_->stamp_of_folder(folder).value_or(FileStamp{}));
  const auto hidden = hidden_.of(path, around, [&](const auto& scandata) {
    std::vector<store::Leaf> leaves =
        leaves_around(is_own_book ? store::PageSource{source.file, "", 1} : source);
    Hidden left_out;
    for (const store::Leaf& leaf : leaves) left_out.names.insert(name_in_lists(leaf.scan.source));
    apply_scandata(description_in(*scandata), leaves);
    for (const store::Leaf& shown : leaves) left_out.names.erase(name_in_lists(shown.scan.source));
    return left_out;
  });
  return hidden ? std::optional(hidden->names.contains(name_in_lists(source))) : std::nullopt;
}

/// Only their sources, in the order in which the indexer reads them: those of a folder if the
/// source has no number, and else those of its file.
std::vector<store::Leaf> LeftOutLeaves::leaves_around(const store::PageSource& source) {
  std::vector<store::PageSource> sources;
  const std::string folder(store::folder_of(source.file));
  if (source.number == 0) {
    for (const auto& [name, stamp] : library_->examine(folder).files) {
      const std::string path = store::join_path(folder, name);
      if (may_be_image(name) && !is_of_any_item(name_key(name)) && library_->is_image(path))
        sources.push_back({path});
    }
  } else if (const store::LocatedPage file{{source.file}, library_->open_file(source.file)};
             !file.file) {
    fail(Fault::changed, "it is changing");
  } else if (store::is_named_as_zip(source.file)) {
    for (const ZipArchive::Member& member : opener_.zip_of(file)->members()) {
      if (store::is_page_member(member.name)) sources.push_back({source.file, member.name});
    }
  } else {
    const std::size_t count = is_named_as_pdf(source.file)
                                  ? opener_.pdf_of(file)->pages.size()
                                  : opener_.tiff_pages_of(file, *file.file)->pages.size();
    for (int number = 1; std::cmp_less_equal(number, count); ++number)
      sources.push_back({source.file, "", number});
  }
  std::ranges::stable_sort(
      sources, [](const store::PageSource& one, const store::PageSource& other) {
        const auto [first, second] = std::pair(image_path_in(one), image_path_in(other));
        return store::folder_of(first) == store::folder_of(second)
                   ? natural_less(first, second)
                   : natural_less(store::folder_of(first), store::folder_of(second));
      });
  std::vector<store::Leaf> leaves;
  std::set<std::string> names;
  for (store::PageSource& each : sources) {
    if (names.insert(store::join_path(store::folder_of(each.member), name_in_lists(each))).second)
      leaves.push_back({{std::move(each)}});
  }
  return leaves;
}

LeftOutLeaves::Hidden LeftOutLeaves::hidden_by(
    const std::shared_ptr<const ByteSource>& page_list) const {
  Hidden hidden;
  for (PageList::Row& row : read_page_list(page_list, scratch_folder_).rows) {
    if (!row.is_hidden) continue;
    std::ranges::replace(row.file, '\\', '/');
    if (!row.file.empty() && !is_named_as_pdf(row.file))
      hidden.names.insert(name_in_lists({may_hold_pages(row.file) ? row.file : row.file + ".tif"}));
    hidden.places.insert(row.place);
  }
  return hidden;
}

std::optional<bool> LeftOutLeaves::by_page_lists(const store::PageSource& source) {
  std::optional<bool> verdict = false;
  std::string_view folder = store::folder_of(source.file);
  bool is_own = true;  // Further up, the list may be another book's.
  for (int level = 0; level <= most_levels; ++level, folder = store::folder_of(folder)) {
    const auto notable = folders_->in(folder);
    for (const NotableFiles::OfItem& file : notable->page_lists) {
      if (file.has_container && !is_named_after(file, source.file)) continue;
      const auto hidden =
          hidden_.of(file.path, "", [&](const auto& list) { return hidden_by(list); });
      if (hidden && hidden->places.empty()) continue;
      const bool is_named =
          hidden &&
          (hidden->names.contains(name_in_lists(source)) ||
           (source.member.empty() && source.number > 0 && hidden->places.contains(source.number)));
      verdict = either(verdict, is_named && is_own ? std::optional(true) : std::nullopt);
    }
    if (folder.empty()) break;
    is_own = is_own && is_part_of_book(folder);
  }
  return verdict;
}

std::optional<bool> LeftOutLeaves::by_page_lists_in_zip(const store::PageSource& source) {
  if (source.member.empty()) return false;
  const store::LocatedPage zip{{source.file}, library_->open_file(source.file)};
  std::optional<bool> verdict = false;
  const auto archive = zip.file ? opener_.zip_of(zip) : nullptr;
  for (std::size_t i = 0; archive && i < archive->members().size(); ++i) {
    const ZipArchive::Member& member = archive->members()[i];
    if (!is_sheet_named(member.name, "pages")) continue;
    const auto hidden = hidden_.of(source.file, member.name, [&](const auto&) {
      return hidden_by(archive->open(member, scratch_folder_));
    });
    if (hidden && hidden->places.empty()) continue;
    const bool is_named =
        hidden && hidden->names.contains(name_in_lists(source)) &&
        source.member.starts_with(store::join_path(store::folder_of(member.name), ""));
    verdict = either(verdict, is_named ? std::optional(true) : std::nullopt);
  }
  return verdict;
}

}  // namespace platen::indexer
