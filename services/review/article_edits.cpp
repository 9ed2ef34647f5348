#include "services/review/article_edits.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>

#include "services/review/book_contents.hpp"
#include "services/review/page_layouts.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "support/error.hpp"

namespace platen::services {
namespace {

using store::ArticleField;
using store::BoundaryKind;

struct FirstLine {
  store::Place place;
  std::size_t page_index = 0;
  std::string page_label;
  std::string words;

  [[nodiscard]] std::string for_log() const {
    return fmt::format("at \"{}\" on page {}", words, page_label);
  }
};

FirstLine start_at(const Context& context, const BookContents& book, std::string_view page_id,
                   const std::optional<std::string>& line_name) {
  const store::Page page =
      context.read([&](const store::Snapshot& now) { return store::listed_page(now, page_id); });
  if (page.book_id != book.book.id)
    fail(Fault::bad_request, "The field pageId names a page of another book.");
  const indexer::PageLayout layout = layout_of(context, page);
  const int line = line_name ? line_named(layout, *line_name) : layout.first_line();
  return {layout.place_of(line), page.index, store::label_of(page),
          line < std::ssize(layout.lines) ? layout.lines[line].text : "[Untitled]"};
}

void require_between_neighbours(const BookContents& book, const store::ContentsEntry& entry,
                                const FirstLine& start) {
  const auto position_of = [](const store::ContentsEntry& other) {
    return std::pair(other.first_page, other.start->place().line);
  };
  const std::pair wanted(start.page_index, start.place.line);
  for (const store::ContentsEntry& other : book.table) {
    const bool passes = &other < &entry ? wanted < position_of(other) : wanted > position_of(other);
    if (&other != &entry && passes && !other.is_given() &&
        other.start->kind() != BoundaryKind::advertisement &&
        entry.start->kind() != BoundaryKind::issue)
      fail(Fault::conflict, "That would pass the start of \"{}\": move or merge that first.",
           other.start->title());
  }
}

const store::ContentsEntry* entry_at(const BookContents& book, BoundaryKind kind,
                                     const store::Place& place) {
  const auto found = std::ranges::find_if(book.table, [&](const store::ContentsEntry& each) {
    return !each.is_given() && each.start->kind() == kind &&
           each.start->place().is_same_line(place);
  });
  return found == book.table.end() ? nullptr : &*found;
}

[[noreturn]] void refuse_for_given(const store::ContentsEntry& entry, std::string_view done) {
  fail(Fault::conflict,
       "\"{}\" is given by the book's files, so it cannot be {} here: change those files, or hide "
       "it.",
       entry.start->title(), done);
}

/// The last entry that holds the line is the innermost, which the refusal names.
void require_outside_given(const BookContents& book, const FirstLine& start) {
  const PageBox& line = start.place.box;
  const auto holds_line = [&](const store::PlacedArea& area) {
    const Size scan = book.pages[area.page].leaf.scan.size;
    return area.page == start.page_index &&
           (line.empty() || area.box.on(scan).holds_middle_of(line.on(scan)));
  };
  for (const store::ContentsEntry& entry : book.table | std::views::reverse) {
    if (entry.start->kind() != BoundaryKind::issue && std::ranges::any_of(entry.areas, holds_line))
      refuse_for_given(entry, "split");
  }
}

store::ArticlePatch hiding(const store::ContentsEntry& entry) {
  return {entry.start->number, {ArticleField::is_shown}, {.is_shown = false}};
}

}  // namespace

Article start_article(const Context& context, const Principal& principal, std::string_view book_id,
                      const NewArticle& article) {
  const BookContents book(context, principal, Action::edit, book_id);
  const FirstLine start = start_at(context, book, article.page_id, article.line);
  require_outside_given(book, start);
  const std::string title = article.title ? one_line(*article.title) : start.words;
  store::ArticlePatch patch{0,
                            {ArticleField::place, ArticleField::title, ArticleField::is_shown},
                            {start.place, title, true}};
  if (const store::ContentsEntry* advertisement =
          entry_at(book, BoundaryKind::advertisement, start.place))
    patch.number = advertisement->start->number;
  apply_as(context, principal,
           {store::Decide{book.book.id,
                          fmt::format("\"{}\" starts {}", title, start.for_log()),
                          {patch},
                          {article.revision}}});

  const BookContents changed(context, principal, Action::edit, book_id);
  const store::ContentsEntry* started = entry_at(changed, BoundaryKind::article, start.place);
  if (!started) fail(Fault::gone, "The new article has been changed already.");
  return changed.article(*started);
}

Article edit_article(const Context& context, const Principal& principal, std::string_view book_id,
                     std::string_view article_id, const ArticleEdit& edit) {
  const BookContents book(context, principal, Action::edit, book_id, article_id);
  const store::ContentsEntry& entry = book.named_entry();
  store::ArticlePatch patch{entry.start->number};
  std::vector<std::string> clauses;
  if (edit.title) {
    const std::string title = one_line(*edit.title);
    patch.fields.push_back(ArticleField::title);
    if (!title.empty()) patch.values.title = title;
    clauses.push_back(
        fmt::format("renamed \"{}\"", patch.values.title.value_or(entry.start->found.title)));
  }
  if (edit.line && !edit.page_id) fail(Fault::bad_request, "The field pageId is needed with line.");
  if (edit.page_id) {
    if (entry.is_given()) refuse_for_given(entry, "moved");
    const FirstLine start = start_at(context, book, *edit.page_id, edit.line);
    require_between_neighbours(book, entry, start);
    patch.fields.push_back(ArticleField::place);
    patch.values.place = start.place;
    clauses.push_back("moved to start " + start.for_log());
  }
  if (edit.is_verified) {
    patch.fields.push_back(ArticleField::is_verified);
    patch.values.is_verified = *edit.is_verified;
    clauses.emplace_back(*edit.is_verified ? "verified" : "no longer verified");
  }
  apply_as(
      context, principal,
      {store::Decide{book.book.id,
                     fmt::format("\"{}\" is {}", entry.start->title(), fmt::join(clauses, ", ")),
                     {patch},
                     {edit.revision, "", entry.start->number}}});

  const BookContents changed(context, principal, Action::edit, book_id, article_id);
  return changed.article(changed.named_entry());
}

ArticleList merge_article(const Context& context, const Principal& principal,
                          std::string_view book_id, std::string_view article_id,
                          std::uint64_t revision) {
  const BookContents book(context, principal, Action::edit, book_id, article_id);
  const store::ContentsEntry& entry = book.named_entry();
  if (entry.is_given()) refuse_for_given(entry, "merged");
  const bool is_issue = entry.start->kind() == BoundaryKind::issue;
  std::string summary = fmt::format("\"{}\" is taken out of the contents", entry.start->title());
  std::vector<store::Patch> patches{hiding(entry)};
  for (const store::ContentsEntry* earlier = &entry; earlier != book.table.data();) {
    --earlier;
    if (earlier->is_given()) break;
    const BoundaryKind kind = earlier->start->kind();
    if (is_issue != (kind == BoundaryKind::issue)) {
      if (is_issue) continue;
      break;
    }
    if (kind == BoundaryKind::advertisement && entry.start->kind() == BoundaryKind::article) {
      // An article passes over whole pages of them. Any other would become part of its text.
      if (store::belongs_to_articles(book.pages[earlier->first_page].type()))
        fail(Fault::conflict,
             "The advertisement \"{}\" stands between them: merge that first, or make its page an "
             "advertisement.",
             earlier->start->title());
      patches.emplace_back(hiding(*earlier));
      continue;
    }
    summary =
        fmt::format(R"("{}" is merged into "{}")", entry.start->title(), earlier->start->title());
    break;
  }
  apply_as(context, principal,
           {store::Decide{book.book.id, summary, patches, {revision, "", entry.start->number}}});
  return list_articles(context, principal, book_id);
}

ArticleList hide_article(const Context& context, const Principal& principal,
                         std::string_view book_id, std::string_view article_id,
                         std::uint64_t revision) {
  const BookContents book(context, principal, Action::edit, book_id, article_id);
  const store::ContentsEntry& entry = book.named_entry();
  if (!entry.is_given())
    fail(Fault::conflict,
         "\"{}\" is not given by the book's files: merge it with the one before instead.",
         entry.start->title());
  apply_as(context, principal,
           {store::Decide{book.book.id,
                          fmt::format("\"{}\" is hidden from the contents", entry.start->title()),
                          {hiding(entry)},
                          {revision, "", entry.start->number}}});
  return list_articles(context, principal, book_id);
}

}  // namespace platen::services
