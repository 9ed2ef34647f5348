#include "indexer/books/book_access.hpp"

#include <algorithm>
#include <set>

#include "indexer/description/file_names.hpp"
#include "indexer/description/live_access.hpp"
#include "store/library/names.hpp"

namespace platen::indexer {
namespace {

/// Stands for the size of open thumbnails, in the access rule of a book that names none.
constexpr Pixels unstated_thumbnail_size = INT64_MAX;

AccessRule rule_for(const std::string& access, const std::string& file) {
  AccessRule rule = AccessRule::of({.access = access}, unstated_thumbnail_size);
  rule.stated_in = file;
  return rule;
}

bool is_own_toml(const DeliveredBook& book, const std::string& path) {
  return std::ranges::count(book.tomls, path, &LibraryFile::path) > 0;
}

LiveAccess& live_access_for(const BookInProgress& work) {
  // One for all books, so that a collection's folder is listed only once.
  WorkerTools& tools = work.reader.tools();
  auto& live = tools.keep<LiveAccess>("access", "", [&] {
    return std::make_unique<LiveAccess>(tools.library(), unstated_thumbnail_size);
  });
  if (tools.library().traits().has_costly_requests) {
    // The survey has just listed the folders above, and they may be huge.
    std::vector<std::string> paths;
    for (const auto* some : {&work.book->access_files, &work.book->page_tomls})
      std::ranges::transform(*some, std::back_inserter(paths), &LibraryFile::path);
    live.read_only_these(std::move(paths));
  }
  return live;
}

/// From the TOML files beside and above all its files, and from what its links lead to.
AccessRule rule_of_tomls(BookInProgress& work) {
  const DeliveredBook& book = *work.book;
  LiveAccess& live = live_access_for(work);
  AccessRule rule = live.of_book(work.reading.source);
  std::set<std::pair<std::string, bool>> places;
  for (const DeliveredPage& page : book.pages) {
    if (page.master.zip_length == 0)
      rule = rule.and_also(live.behind_links(page.master.path, false));
    if (book.kind == store::BookKind::folder && is_named_as_pdf(page.master.path))
      places.emplace(page.master.path, false);
    for (const auto& [source, stamp] : page.forms) {
      const bool is_loose = source.member.empty() && source.number == 0;
      places.emplace(is_loose ? store::folder_of(source.file) : source.file, is_loose);
    }
  }
  for (const auto& [place, is_folder] : places)
    rule = rule.and_also(live.of_place(place, is_folder));
  for (const LibraryFile& file : book.page_tomls) {
    const AccessRule own = live.of_page_toml(file.path);
    rule = rule.and_also(own);
    if (is_own_toml(book, file.path) || !own.is_stated || book.kind == store::BookKind::image)
      continue;
    work.report(file.path,
                "it is named after one page, but restricts the whole book: to "
                "restrict only that image, move both to a folder of their own");
  }
  // A file that describes the book may lie where no rule above has looked.
  for (const LibraryFile& file : book.tomls) {
    if (std::ranges::count(book.access_files, file.path, &LibraryFile::path) == 0)
      rule = rule.and_also(live.of_page_toml(file.path));
  }
  return rule;
}

/// Such as book.toml.txt beside book.toml.
void report_twins(BookInProgress& work) {
  for (const LibraryFile& own : work.book->tomls) {
    for (const LibraryFile& file : work.book->access_files) {
      if (file.path == own.path || store::folder_of(file.path) != store::folder_of(own.path) ||
          toml_key_of(store::name_of(file.path)) != toml_key_of(store::name_of(own.path)))
        continue;
      work.report(file.path,
                  fmt::format("only its access counts, since the book is described by {}",
                              store::name_of(own.path)));
      return;
    }
  }
}

AccessRule rule_of_book(BookInProgress& work, const AccessFindings& found) {
  const DeliveredBook& book = *work.book;
  // A slip of the pen must not strip a book of its restrictions.
  if (!found.broken_toml.empty()) return {iiif::Access::login, 0, true, {}, found.broken_toml};
  AccessRule rule = rule_of_tomls(work);
  // Only a file that is about this very book overrules the Internet Archive.
  const bool is_overruled =
      rule.is_stated &&
      (is_own_toml(book, rule.stated_in) || toml_key_of(store::name_of(rule.stated_in)) != "book");
  if (found.is_lent && !is_overruled)
    rule = rule.and_also(rule_for("login", book.archive_meta.path));
  if (!book.row_access.cause.empty())
    rule = rule.and_also(rule_for(book.row_access.cause, book.row_access.source));

  const auto sheet = std::ranges::find_if(
      book.unread_files, [](const std::string& file) { return is_sheet_named(file, "metadata"); });
  const store::Description& known = work.task->known_source.description;
  if (!known.is_open() &&
      (sheet != book.unread_files.end() || (found.is_meta_broken && !is_overruled)))
    rule = rule.and_also(
        rule_for(known.access, found.is_meta_broken ? book.archive_meta.path : *sheet));
  return rule;
}

}  // namespace

void take_access(BookInProgress& work, const AccessFindings& found) {
  const AccessRule rule = rule_of_book(work, found);
  store::Description& about = work.reading.source.description;
  about.access = rule.is_stated ? word_for(rule.access) : "";
  about.open_thumbnails.reset();
  if (rule.access != iiif::Access::open && rule.open_thumbnails != unstated_thumbnail_size)
    about.open_thumbnails = rule.open_thumbnails;
  work.reading.access_origin = rule.stated_in;
  // The mistakes of the book's own file have been reported.
  if (rule.fault && !is_own_toml(*work.book, rule.fault->source)) {
    work.report(
        work.book->path,
        fmt::format("it is closed, since a TOML file beside or above it cannot be read: {}: {}",
                    rule.fault->source, rule.fault->cause));
  }
  report_twins(work);
}

}  // namespace platen::indexer
