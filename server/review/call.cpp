#include "server/review/call.hpp"

#include <algorithm>

#include "indexer/articles/furniture.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

namespace {

/// The book may be the successor of the one in the id.
std::int64_t number_in(std::string_view article_id) {
  return parse_integer(article_id.substr(article_id.rfind('-') + 1)).value_or(0);
}

}  // namespace

Volume::Volume(const Call& call, std::string_view cited) {
  call.read([&](const store::Snapshot& now) {
    book = now.listed_book(call.ids.at(0));
    pages = now.pages_of(book.id);
    contents = now.contents_of(book.id);
  });
  store::recall(contents.marks, number_in(cited));
  table = store::table_of(contents.marks, pages);
}

const store::Entry& Volume::entry(std::string_view id) const {
  const std::int64_t number = number_in(id);
  if (number < 1 || number > std::ssize(contents.marks))
    fail(Fault::not_found, "The book has no article \"{}\".", printable(id));
  const store::Mark& mark = contents.marks[number - 1];
  const auto found = std::ranges::find(table, &mark, &store::Entry::mark);
  if (found == table.end())
    fail(Fault::gone, "\"{}\" is no longer an article of its own.", mark.title());
  return *found;
}

std::vector<indexer::Sheet> sheets_of(const Call& call, const std::vector<store::Page>& pages,
                                      std::size_t first, std::size_t last) {
  const std::size_t before = std::min(first, indexer::furniture_reach);
  std::vector<indexer::Sheet> sheets;
  for (std::size_t i = first - before; i < pages.size() && i <= last + indexer::furniture_reach;
       ++i) {
    Lane::checkpoint();
    const store::Page& page = pages[i];
    auto pictures =
        call.read([&](const store::Snapshot& now) { return store::pictures_on(now, page); });
    sheets.push_back(indexer::Sheet::of(store::PackPage::of(page, std::move(pictures)),
                                        call.holdings->text_of(page)));
  }
  indexer::mark_furniture(sheets);
  sheets.erase(sheets.begin(), sheets.begin() + static_cast<std::ptrdiff_t>(before));
  sheets.resize(last - first + 1);
  return sheets;
}

indexer::Sheet sheet_of(const Call& call, const store::Page& page) {
  const std::vector<store::Page> pages = call.read([&](const store::Snapshot& now) {
    return now.pages_of(page.book_id, page.index + indexer::furniture_reach + 1);
  });
  if (page.index >= pages.size() || pages[page.index].id != page.id)
    fail(Fault::busy, "The book has just changed.");
  return std::move(sheets_of(call, pages, page.index, page.index).front());
}

int line_named(const indexer::Sheet& sheet, std::string_view name) {
  const auto line = std::ranges::find(sheet.lines, name, &indexer::SetLine::name);
  if (line == sheet.lines.end())
    fail(Fault::not_found, "The page {} has no line \"{}\"; its text may have changed.",
         sheet.page.id, printable(name));
  return static_cast<int>(line - sheet.lines.begin());
}

std::string one_line(std::string_view text) {
  std::string line;
  while (!(text = trim(text)).empty()) {
    const std::string_view word = text.substr(0, text.find_first_of(" \t\r\n"));
    line.append(line.empty() ? "" : " ").append(word);
    text.remove_prefix(word.size());
  }
  return line;
}

}  // namespace platen::server
