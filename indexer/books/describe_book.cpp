#include "indexer/books/describe_book.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "indexer/description/archive_meta.hpp"
#include "indexer/description/book_toml.hpp"
#include "indexer/description/live_access.hpp"
#include "indexer/description/scandata.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/encoding.hpp"

namespace platen::indexer {
namespace {

using store::Leaf;

/// From the files above the book, and from what its links lead to.
void take_access(const BookFiles& book_files, const store::Library& library, LiveAccess& live,
                 store::BookSource& book_source, store::Description& about) {
  if (library.traits().has_costly_requests) {
    // The survey has just listed the folders above, and they may be huge.
    std::vector<std::string> paths(book_files.access_files.size());
    std::ranges::transform(book_files.access_files, paths.begin(), &LibraryFile::path);
    live.read_only_these(std::move(paths));
  }
  AccessRule rule = live.of_book(book_source);
  for (const LibraryFile& file : book_files.files)
    rule = rule.and_also(live.behind_links(file.path, false));
  for (const LibraryFile& file : book_files.page_tomls) {
    const AccessRule own = live.of_page_toml(file.path);
    rule = rule.and_also(own);
    if (file.path == book_files.toml.path || !own.is_stated) continue;
    book_source.problems.push_back(
        {file.path,
         "it is named after one page, but restricts the whole book: to "
         "restrict only that image, move both to a folder of their own"});
  }
  about.access = rule.is_stated ? word_for(rule.access) : "";
  about.open_thumbnails.reset();
  if (rule.access != iiif::Access::open && rule.open_thumbnails != unstated_thumbnail_size)
    about.open_thumbnails = rule.open_thumbnails;
  // The mistakes of the book's own file have been reported.
  if (rule.fault && rule.fault->source != book_files.toml.path) {
    book_source.problems.push_back(
        {book_files.path,
         fmt::format("it is closed, since a TOML file beside or above it cannot be "
                     "read: {}: {}",
                     rule.fault->source, rule.fault->cause)});
  }
}

/// Such as book.toml.txt beside book.toml.
void report_twins(const BookFiles& book_files, store::BookSource& book_source) {
  const std::string_view own = book_files.toml.path;
  for (const LibraryFile& file : book_files.access_files) {
    if (file.path != own && store::folder_of(file.path) == store::folder_of(own) &&
        toml_key_of(store::name_of(file.path)) == toml_key_of(store::name_of(own))) {
      book_source.problems.push_back(
          {file.path, fmt::format("only its access counts, since the book is described by {}",
                                  store::name_of(own))});
      return;
    }
  }
}

/// While the scandata cannot be read, leaves that it left out stay out.
void keep_known_notes(const ReadBookTask& task, std::vector<Leaf>& leaves) {
  if (task.known.empty()) return;
  std::map<std::string, const Leaf*> by_source;
  for (const Leaf& leaf : task.known) by_source[leaf.scan.source.text()] = &leaf;
  const auto is_new = [&](const Leaf& leaf) {
    return !by_source.contains(leaf.scan.source.text());
  };
  std::erase_if(leaves, is_new);
  for (Leaf& leaf : leaves) {
    const Leaf& known = *by_source[leaf.scan.source.text()];
    leaf = {leaf.scan, known.label, known.type, known.dpi};
  }
}

std::string default_title(const BookFiles& book_files, const store::Library& library) {
  std::string name = book_files.name();
  if (name.empty()) name = library.name();
  return to_utf8_or_western(name).value_or(name);
}

}  // namespace

int plausible_dpi(double dpi) {
  return dpi >= 10 && dpi <= 100'000 ? static_cast<int>(std::lround(dpi)) : 0;
}

void describe_book(const ReadBookTask& task, const store::Library& library, LiveAccess& access,
                   store::Description about, const WithText& with_text_of, BookReading& reading) {
  const BookFiles& book_files = task.book_files;
  int dpi = 0;
  const bool has_meta = with_text_of(
      book_files.meta, [&](const std::string& xml) { dpi = read_archive_meta(xml, about); });
  if (!has_meta) about = task.known_source.description;
  for (Leaf& leaf : reading.leaves) leaf.dpi = leaf.scan.dpi;
  if (!with_text_of(book_files.scandata,
                    [&](const std::string& xml) { apply_scandata(xml, reading.leaves, about); })) {
    keep_known_notes(task, reading.leaves);
  }
  for (Leaf& leaf : reading.leaves) {
    if (leaf.dpi == 0) leaf.dpi = plausible_dpi(dpi);
  }
  const store::Description own = about;
  const bool has_toml = with_text_of(book_files.toml, [&](std::string text) {
    for (std::string& complaint : read_book_toml(std::move(text), about)) {
      reading.source.problems.push_back({book_files.toml.path, std::move(complaint)});
    }
  });
  if (book_files.shares_toml)
    std::tie(about.title, about.doi, about.ark) = std::tie(own.title, own.doi, own.ark);
  if (!has_toml) {
    // A slip of the pen must not strip a book of its title, or of its restrictions.
    if (!task.known.empty()) about = task.known_source.description;
    about.access = "login";
    about.open_thumbnails = 0;
  }
  if (has_toml) take_access(book_files, library, access, reading.source, about);
  report_twins(book_files, reading.source);
  if (about.title.empty()) about.title = default_title(book_files, library);
  reading.source.description = std::move(about);
}

}  // namespace platen::indexer
