#include "indexer/books/left_out_leaves.hpp"

#include <algorithm>

#include "indexer/books/read_book.hpp"
#include "indexer/description/file_names.hpp"
#include "indexer/description/scandata.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::BookKind;

constexpr std::uint64_t largest_scandata = 64 << 20;

/// A file that is changed in place does not change its folder's stamp, so the folder is read again
/// each second. For a very large one, that may take only a small share of the time.
Moment freshness_after(Moment start) {
  return std::max(one_second, 20 * (uptime() - start));
}

}  // namespace

LeftOutLeaves::LeftOutLeaves(const store::Library& library,
                             const std::filesystem::path& scratch_folder)
    : library_(&library), opener_(library, scratch_folder) {}

std::optional<bool> LeftOutLeaves::has(const store::PageSource& source) {
  const std::string folder(store::folder_of(source.file));
  const bool is_unpacked_item = item_name(store::name_of(folder)) != store::name_of(folder);
  if (!has_scandata(folder) && !(is_unpacked_item && has_scandata(store::folder_of(folder))))
    return false;
  const FileStamp stamp = library_->stamp_of_folder(folder).value_or(FileStamp{});
  const auto books = books_.get(stamp.text() + folder, [&](const Books*) {
    const Moment start = uptime();
    Books found = books_in(folder);
    const std::size_t cost = found.size() + 1;
    return ExpiringCache<Books>::Made{std::move(found), freshness_after(start), cost};
  });
  const auto book = books->find(source.file);
  if (book == books->end()) return false;
  const auto sources = left_out_.get(book->second->signature, [&] {
    return OnceCache<const Sources>::Made{
        std::make_shared<const Sources>(left_out_of(book->second->book_files)), 1};
  });
  if (!*sources) return std::nullopt;
  // The path of a TIFF stands for its first page.
  return (*sources)->contains(source.text()) || (*sources)->contains(source.text() + "/1");
}

bool LeftOutLeaves::has_scandata(std::string_view folder) {
  const FileStamp stamp = library_->stamp_of_folder(folder).value_or(FileStamp{});
  using Names = std::vector<std::string>;
  const auto names = scandata_names_.get(stamp.text() + std::string(folder), [&](const Names*) {
    const Moment start = uptime();
    Names found;
    std::ranges::copy_if(
        library_->names_in(folder).value_or(Names{}), std::back_inserter(found),
        [](const std::string& name) { return to_lower(name).ends_with("scandata.xml"); });
    // File systems count time in steps, so a folder that has just changed may do so again unseen.
    const bool has_settled = std::abs(now() - (stamp.changed_ns / 1'000'000)) > 3 * one_second;
    return ExpiringCache<Names>::Made{std::move(found),
                                      has_settled ? one_hour : freshness_after(start)};
  });
  return !names->empty();
}

LeftOutLeaves::Books LeftOutLeaves::books_in(const std::string& path) {
  // Only the folder above can describe a book, but `volumes_in` goes up to the library's own.
  std::vector<Folder> folders{{path, library_->examine(path).files}};
  while (!folders.back().path.empty())
    folders.push_back({std::string(store::folder_of(folders.back().path))});
  if (folders.size() > 1 && item_name(store::name_of(path)) != store::name_of(path))
    folders[1].files = library_->examine(folders[1].path).files;
  for (std::size_t i = 1; i < folders.size(); ++i) folders[i - 1].above = &folders[i];

  Books books;
  const auto add = [&](const BookFiles& book_files) {
    const auto book = std::make_shared<const Book>(Book{book_files, book_files.signature()});
    for (const LibraryFile& file : book_files.files) books.emplace(file.path, book);
  };
  // A TIFF is taken for a book of its own if it has the scandata to itself, or by its name.
  const auto images =
      std::ranges::count_if(folders[0].files, may_be_image, &store::Library::File::name);
  std::set<std::string> names;
  for (const auto& [name, stamp] : folders[0].files) names.insert(to_lower(name));
  const auto is_own_book = [&](const std::string& file) {
    const std::string scandata = to_lower(store::stem_of(store::name_of(file))) + "_scandata.xml";
    return store::extension_of(file).starts_with("tif") &&
           (images == 1 || names.contains(scandata));
  };
  for (const BookFiles& book_files : book_files_in(folders[0], is_own_book)) {
    if (book_files.scandata.path.empty()) continue;
    add(book_files);
    // The item's other ZIPs, such as that of its raw photographs, have the same leaves.
    for (const auto& [name, stamp] : folders[0].files) {
      const LibraryFile file{store::join_path(path, name), stamp};
      if (store::is_named_as_zip(name) &&
          equal_ignoring_case(store::composed(item_of_derived(name)), book_files.name()))
        add({.path = file.path,
             .kind = BookKind::zip,
             .files = {file},
             .scandata = book_files.scandata});
    }
  }
  return books;
}

/// Only their sources, in the order in which the indexer reads them.
std::vector<store::Leaf> LeftOutLeaves::leaves_of(const BookFiles& book_files) {
  std::vector<store::Leaf> leaves;
  const auto add = [&](store::PageSource source) { leaves.push_back({{std::move(source)}}); };
  if (book_files.kind == BookKind::folder) {
    for (const LibraryFile& file : book_files.files) {
      if (library_->is_image(file.path)) add({file.path});
    }
    return leaves;
  }
  const store::LocatedPage file{{book_files.path}, library_->open_file(book_files.path)};
  if (!file.file) fail(Fault::changed, "it is changing");
  if (book_files.kind == BookKind::zip) {
    for (const ZipArchive::Member& member : members_in_order(*opener_.zip_of(file))) {
      if (store::is_page_member(member.name)) add({book_files.path, member.name});
    }
    return leaves;
  }
  const std::size_t count = book_files.kind == BookKind::pdf
                                ? opener_.pdf_of(file)->pages.size()
                                : opener_.tiff_pages_of(file, *file.file)->pages.size();
  for (int number = 1; std::cmp_less_equal(number, count); ++number)
    add({book_files.path, "", number});
  return leaves;
}

LeftOutLeaves::Sources LeftOutLeaves::left_out_of(const BookFiles& book_files) {
  try {
    const auto file = library_->open_file(book_files.scandata.path);
    if (!file || file->size() > largest_scandata) return std::nullopt;
    std::vector<store::Leaf> leaves = leaves_of(book_files);
    std::set<std::string> sources;
    for (const store::Leaf& leaf : leaves) sources.insert(leaf.scan.source.text());
    store::Description unused;
    apply_scandata(file->read(0, file->size()), leaves, unused);
    for (const store::Leaf& shown : leaves) sources.erase(shown.scan.source.text());
    return sources;
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
    return std::nullopt;
  }
}

}  // namespace platen::indexer
