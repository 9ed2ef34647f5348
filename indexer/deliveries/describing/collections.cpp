#include "indexer/deliveries/describing/collections.hpp"

#include <algorithm>
#include <ranges>

#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/description/catalogue_record.hpp"
#include "indexer/description/file_names.hpp"
#include "indexer/description/inheritance.hpp"
#include "store/library/names.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::string_view from_name = "the folder's name";

/// From the library itself down.
std::vector<std::string> folders_above(const std::string& path) {
  std::vector<std::string> folders = store::BookSource{path}.collection_paths();
  if (!path.empty()) folders.insert(folders.begin(), "");
  return folders;
}

/// The date of a name such as 1914-08-01, or of folders such as 1914/08/01. A name that is nothing
/// but a date is an issue's.
void take_date_from_name(DeliveredBook& book) {
  std::string date = book.name;
  std::string_view folder = book.path;
  for (int level = 0; level < 3 && !date.empty(); ++level) {
    book.named = with_origin(fields_of_dated_name(date), from_name);
    if (!book.named.empty() && book.kind != store::BookKind::image)
      book.part = DeliveredBook::Part::issue;
    folder = store::folder_of(folder);
    if (!book.named.empty() || date.size() > 4 || !is_named_by_date(folder)) break;
    date.insert(0, store::name_of(folder));
  }
  // As in "Gazette 1914-08-01".
  constexpr std::size_t length = std::string_view("1914-08-01").size();
  for (std::size_t at = 0; book.named.empty() && at + length <= book.name.size(); ++at) {
    const std::string part = book.name.substr(at, length);
    if (part[4] == '-' && part[7] == '-' && (at == 0 || !is_digit(book.name[at - 1])))
      book.named = with_origin(fields_of_dated_name(part), from_name);
  }
}

}  // namespace

store::DescriptionFields Collections::bag_info_of(const std::string& folder) {
  const TreeFile* file = context_->files.named(folder, "bag-info.txt");
  // A bag's ZIP mostly has one folder at its top.
  for (const std::string& inner : store::is_named_as_zip(folder)
                                      ? context_->files.folders_below(folder)
                                      : std::vector<std::string>{}) {
    if (file == nullptr && context_->files.is_wrapper(inner))
      file = context_->files.named(inner, "bag-info.txt");
  }
  if (file == nullptr) return {};
  FileReader& reader = context_->reader;
  const auto info = reader.parsed<DescriptionFields>(
      *file, 16, [&] { return read_bag_info(reader.text_of(*file)); });
  return info->value ? with_origin(*info->value, file->path) : DescriptionFields{};
}

const Collections::FolderFacts& Collections::facts_of(const std::string& folder) {
  const auto [known, is_new] = facts_.try_emplace(folder);
  FolderFacts& facts = known->second;
  if (!is_new) return facts;
  const FileTree& files = context_->files;
  TreeFiles tomls = files.tomls(folder, "book");
  if (files.is_bag(folder))
    std::ranges::copy(files.tomls(store::join_path(folder, "data"), "book"),
                      std::back_inserter(tomls));
  if (store::is_named_as_zip(folder))
    tomls = files.tomls(store::folder_of(folder), stem_key(folder));
  for (const TreeFile* file : tomls) {
    const auto toml = context_->reader.toml(*file);
    if (!toml->value) {
      facts.unread_files.push_back(file->path);
      continue;
    }
    DescriptionFields fields = with_origin(toml->value->fields, file->path);
    for (DescriptionField& field : fields) {
      if (field.name == store::field::cover && !field.values.empty())
        field.details.emplace_back("path", store::join_path(folder, field.values.front().text));
    }
    add_missing(facts.from_toml, fields);
    if (!facts.shows_camera_position)
      facts.shows_camera_position = toml->value->shows_camera_position;
  }
  const SheetRows rows = sheets_.rows_for(folder);
  facts.fields = facts.from_toml;
  add_missing(facts.fields, rows.fields);
  add_missing(facts.fields, bag_info_of(folder));
  facts.access = rows.access;
  facts.unread_files.insert(facts.unread_files.end(), rows.unread_files.begin(),
                            rows.unread_files.end());
  return facts;
}

bool Collections::is_collection(const std::string& folder) const {
  if (context_->files.is_wrapper(folder)) return false;
  if (folder.size() <= context_->task->delivery.folder.size()) return true;
  return !role_of_folder(store::name_of(folder)) || !context_->files.tomls(folder, "book").empty();
}

void Collections::describe(const std::string& path, const Series* series) {
  if (series == nullptr && described_.contains(path)) return;
  DescriptionFields fields;
  bool is_unread = false;
  const auto add = [&](const std::string& folder, bool is_own) {
    const FolderFacts& facts = facts_of(folder);
    add_missing(fields, is_own ? facts.fields : inherited_among(facts.fields));
    is_unread |= !facts.unread_files.empty();
  };
  add(path, true);
  if (series != nullptr) {
    if (!series->folder.empty()) add(series->folder, true);
    add_missing(fields, series->fields);
  }
  const std::vector<std::string> above = folders_above(path);
  for (const std::string& folder : above | std::views::reverse) add(folder, false);
  if (!path.empty()) {
    const std::string_view name = store::name_of(path);
    add_missing(
        fields,
        with_origin({title_from_name(store::is_named_as_zip(name) ? store::stem_of(name) : name)},
                    from_name));
  }
  described_[path] = {path, store::Description::of(std::move(fields)), is_unread};
}

std::vector<std::string> Collections::collections_of(const DeliveredBook& book) {
  const bool has_series = book.series && !book.series->path.empty();
  std::vector<std::string> paths;
  for (const std::string& folder : folders_above(has_series ? book.series->path : book.path)) {
    if (!folder.empty() && !is_collection(folder)) continue;
    describe(folder, nullptr);
    if (!folder.empty()) paths.push_back(folder);
  }
  if (has_series) {
    describe(book.series->path, &*book.series);
    paths.push_back(book.series->path);
  }
  return paths;
}

void Collections::inherit(DeliveredBook& book) {
  // A folder's book.toml says more of the files that lie directly in it than of its sub-folders.
  bool is_beside = book.kind != store::BookKind::folder;
  std::optional<bool> shows_position;
  const std::vector<std::string> above = folders_above(book.path);
  for (const std::string& folder : above | std::views::reverse) {
    const FolderFacts& facts = facts_of(folder);
    // The series is nearer than the folders above it.
    if (book.series && (folder.empty() || book.series->path.starts_with(folder + '/')))
      add_missing(book.inherited, inherited_among(book.series->fields));
    if (is_beside) add_missing(book.inherited, shared_among(facts.from_toml));
    add_missing(book.inherited, inherited_among(facts.fields));
    is_beside = is_beside && !folder.empty() && !is_collection(folder);
    book.row_access = stricter(book.row_access, facts.access);
    if (!shows_position) shows_position = facts.shows_camera_position;
    book.unread_files.insert(book.unread_files.end(), facts.unread_files.begin(),
                             facts.unread_files.end());
  }
  book.shows_camera_position = shows_position.value_or(false);
}

void Collections::place(DeliveredBook& book) {
  const bool is_object = book.kind == store::BookKind::image;
  SheetRows rows = sheets_.rows_for(book.path, is_object ? book.pages.data() : nullptr);
  book.row = std::move(rows.fields);
  book.row_access = rows.access;
  book.unread_files = std::move(rows.unread_files);
  // A row that names one page restricts its book, as a TOML file of its name does.
  for (const DeliveredPage& page : book.pages) {
    if (!is_object && page.master.path != book.path)
      book.row_access = stricter(book.row_access, sheets_.rows_for(page.master.path, &page).access);
  }
  add_missing(book.given, bag_info_of(book.path));
  take_date_from_name(book);
  inherit(book);
  // A book that the catalogue has keeps the access that it had.
  for (const std::string& file : book.unread_files) {
    if (sheets_.may_restrict(file) && !context_->known.contains(book.path))
      book.row_access = {file, "login"};
  }
  book.collections = collections_of(book);
  if (book.path.empty()) describe("", nullptr);

  book.series_title = book.series ? store::Description::of(book.series->fields).title : "";
  for (const std::string& path : book.collections | std::views::reverse) {
    const store::Description& about = described_.at(path).description;
    const bool is_only_named = about.find(store::field::title)->origin == from_name;
    if (is_only_named && (is_named_by_date(path) || !book.series_title.empty())) continue;
    book.series_title = about.title;
    break;
  }
  if (book.series_title.empty()) book.series_title = described_.at("").description.title;
}

std::vector<DeliveredCollection> Collections::all() const {
  std::vector<DeliveredCollection> collections;
  collections.reserve(described_.size());
  for (const auto& [path, collection] : described_) collections.push_back(collection);
  return collections;
}

}  // namespace platen::indexer
