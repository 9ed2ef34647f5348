#include "services/review/articles.hpp"

#include <array>
#include <map>

#include "indexer/articles/article_content.hpp"
#include "services/review/book_contents.hpp"
#include "services/review/page_layouts.hpp"

namespace platen::services {
namespace {

/// The content of an entry, whose pages are indexes into `layouts`.
struct EntryContent {
  std::vector<indexer::PageLayout> layouts;
  indexer::ArticleContent content;
};

EntryContent given_content_of(const Context& context, const BookContents& book,
                              const store::ContentsEntry& entry) {
  EntryContent read;
  std::map<std::size_t, std::size_t> places;
  std::vector<store::PlacedArea> areas = entry.areas;
  for (store::PlacedArea& area : areas) {
    const auto [place, is_new] = places.try_emplace(area.page, read.layouts.size());
    if (is_new) read.layouts.push_back(unmarked_layout_of(context, book.pages[area.page]));
    area.page = place->second;
  }
  read.content = indexer::content_within(read.layouts, areas);
  return read;
}

int first_line_of(const store::ArticleStart& start, const indexer::PageLayout& layout) {
  if (!start.found.given) return layout.line_at(start.place());
  const std::array area{store::PlacedArea{0, start.found.place.box}};
  const indexer::ArticleContent content = indexer::content_within({&layout, 1}, area);
  return content.text.empty() ? static_cast<int>(layout.lines.size()) : content.first.line;
}

EntryContent found_content_of(const Context& context, const BookContents& book,
                              const store::ContentsEntry& entry) {
  EntryContent read{layouts_of(context, book.pages, entry.first_page, entry.last_page)};
  const std::vector<indexer::PageLayout>& layouts = read.layouts;
  indexer::LinePosition end{layouts.size(), 0};
  if (entry.end && entry.end->place().page_id == layouts.back().page.id)
    end = {layouts.size() - 1, first_line_of(*entry.end, layouts.back())};
  read.content =
      indexer::content_between(layouts, {0, first_line_of(*entry.start, layouts.front())}, end);
  return read;
}

}  // namespace

ArticleList list_articles(const Context& context, const Principal& principal,
                          std::string_view book_id) {
  const BookContents book(context, principal, Action::read, book_id);
  ArticleList list{.revision = book.review_revision};
  for (const store::ContentsEntry& entry : book.table) {
    Article article = book.article(entry);
    switch (article.kind) {
      case store::BoundaryKind::article: list.articles.push_back(std::move(article)); break;
      case store::BoundaryKind::issue: list.issues.push_back(std::move(article)); break;
      case store::BoundaryKind::advertisement: list.advertisements.push_back(std::move(article));
    }
  }
  if (const store::SegmentRun& run = book.contents.run; !run.sha256.empty())
    list.run = {store::segmentation_path(run.options), run.sha256, run.manifest_sha256,
                run.accepted_at};
  return list;
}

ArticleDetails article_details(const Context& context, const Principal& principal,
                               std::string_view book_id, std::string_view article_id) {
  const BookContents book(context, principal, Action::read, book_id, article_id);
  const store::ContentsEntry& entry = book.named_entry();
  EntryContent read = entry.is_given() ? given_content_of(context, book, entry)
                                       : found_content_of(context, book, entry);
  indexer::ArticleContent& content = read.content;
  const auto part_of = [&](std::size_t page, const PageBox& box) {
    const std::size_t index = read.layouts[page].page.index;
    return ArticlePage{book.page_reference(index), crop_of(context, book.pages[index], box)};
  };
  ArticleDetails details{book.article(entry), std::move(content.text)};
  for (const std::size_t page : content.pages) details.pages.push_back(part_of(page, {}));
  for (const auto& [page, picture] : content.pictures) {
    details.images.push_back(
        picture ? ArticleImage{part_of(page, picture->box), picture->id, picture->box}
                : ArticleImage{part_of(page, {})});
  }
  return details;
}

}  // namespace platen::services
