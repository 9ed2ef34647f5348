#include "server/review/call.hpp"

#include <algorithm>

#include "indexer/articles/running_heads.hpp"
#include "store/books/tables.hpp"
#include "store/contents/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/review/tables.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

namespace {

/// The book in an article's id may have a successor, in which the article has another number.
std::int64_t number_of(const store::Snapshot& now, std::string_view article_id,
                       const std::string& book_in_path) {
  const std::size_t dash = article_id.rfind('-');
  const std::string_view own_book = dash == std::string::npos ? "" : article_id.substr(0, dash);
  return store::cited_mark(now, store::find_book(now, own_book) ? own_book : book_in_path,
                           parse_integer(article_id.substr(dash + 1)).value_or(0));
}

}  // namespace

Volume::Volume(const Call& call, bool recalls) : named_id_(call.ids.size() > 1 ? call.ids[1] : "") {
  call.read([&](const store::Snapshot& now) {
    book = store::listed_book(now, call.ids.at(0));
    pages = store::pages_of(now, book.id);
    contents = store::contents_of(now, book.id);
    review_revision = store::review_revision(now, book.id);
    named_number_ = number_of(now, named_id_, call.ids.at(0));
  });
  if (recalls) store::recall(contents.marks, named_number_);
  table = store::table_of(contents.marks, pages);
}

const store::Entry& Volume::named_entry() const {
  if (named_number_ < 1 || named_number_ > std::ssize(contents.marks))
    fail(Fault::not_found, "The book has no article \"{}\".", printable(named_id_));
  const store::Mark& mark = contents.marks[named_number_ - 1];
  const auto found = std::ranges::find(table, &mark, &store::Entry::mark);
  if (found != table.end()) return *found;
  // Its title is a part of that page's text.
  if (std::ranges::count(pages, mark.place().page_id, &store::Page::id) == 0)
    fail(Fault::gone, "The page on which this article started is no longer in the book.");
  fail(Fault::gone, "\"{}\" is no longer an article of its own.", mark.title());
}

std::vector<indexer::PageLayout> sheets_of(const Call& call, const std::vector<store::Page>& pages,
                                           std::size_t first, std::size_t last) {
  const std::size_t before = std::min(first, indexer::running_head_reach);
  std::vector<indexer::PageLayout> sheets;
  for (std::size_t i = first - before; i < pages.size() && i <= last + indexer::running_head_reach;
       ++i) {
    Lane::checkpoint();
    const store::Page& page = pages[i];
    auto pictures =
        call.read([&](const store::Snapshot& now) { return store::pictures_on(now, page); });
    sheets.push_back(indexer::PageLayout::of(store::PackPage::of(page, std::move(pictures)),
                                             call.holdings->text_of(page)));
  }
  indexer::mark_heads(sheets);
  sheets.erase(sheets.begin(), sheets.begin() + static_cast<std::ptrdiff_t>(before));
  sheets.resize(last - first + 1);
  return sheets;
}

indexer::PageLayout sheet_of(const Call& call, const store::Page& page) {
  const std::size_t before = std::min<std::size_t>(page.index, indexer::running_head_reach);
  std::vector<store::Page> around = call.read([&](const store::Snapshot& now) {
    return store::pages_of(now, page.book_id, before + 1 + indexer::running_head_reach,
                           static_cast<std::uint32_t>(page.index - before));
  });
  if (before >= around.size() || around[before].id != page.id)
    fail(Fault::busy, "The book has just changed.");
  around[before] = page;  // Its corrections must be those that the caller has.
  return std::move(sheets_of(call, around, before, before).front());
}

int line_named(const indexer::PageLayout& sheet, std::string_view name) {
  const auto line = std::ranges::find(sheet.lines, name, &indexer::LayoutLine::name);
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
