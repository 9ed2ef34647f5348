#include "services/review/articles.hpp"

#include "indexer/articles/article_content.hpp"
#include "services/review/book_contents.hpp"
#include "services/review/page_layouts.hpp"

namespace platen::services {
namespace {

/// Its pages count from the entry's first.
indexer::ArticleContent content_of(const Context& context, const BookContents& book,
                                   const store::ContentsEntry& entry) {
  const std::vector<indexer::PageLayout> layouts =
      layouts_of(context, book.pages, entry.first_page, entry.last_page);
  indexer::LinePosition end{layouts.size(), 0};
  if (entry.end && entry.end->place().page_id == layouts.back().page.id)
    end = {layouts.size() - 1, layouts.back().line_at(entry.end->place())};
  return indexer::content_between(layouts, {0, layouts.front().line_at(entry.start->place())}, end);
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
  indexer::ArticleContent content = content_of(context, book, entry);
  const auto part_of = [&](std::size_t page, const PageBox& box) {
    const std::size_t index = entry.first_page + page;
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
