#include <algorithm>
#include <array>

#include "server/api/shared_inputs.hpp"
#include "server/http/errors.hpp"
#include "server/review/article_json.hpp"
#include "server/review/review_json.hpp"
#include "server/routing/groups.hpp"
#include "server/schema/documents.hpp"
#include "services/collections/replacements.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

Response show_review_page(const Call& call) {
  auto page = call.dependencies->web_files->respond(*call.request, "review.html");
  if (!page) fail_as_unknown();
  return std::move(*page);
}

AwaitingList list_awaiting(const Call& call, const services::ListRequest<>& part) {
  auto [books, after] = services::list_awaiting_review(*call.context, call.principal, part);
  return {std::move(books), next_url(call.urls.base + "/api/review", part.limit, after)};
}

services::BookReview show_review(const Call& call) {
  return services::book_review(*call.context, call.principal, call.ids.at(0));
}

services::BookReview sign_off(const Call& call, const services::SignOff& decision) {
  return services::sign_off(*call.context, call.principal, call.ids.at(0), decision);
}

VersionList list_versions(const Call& call) {
  return {services::list_book_versions(*call.context, call.principal, call.ids.at(0))};
}

DecisionList list_decisions(const Call& call, const services::ListRequest<std::int64_t>& part) {
  auto log = services::list_decisions(*call.context, call.principal, call.ids.at(0), part);
  const std::string url = fmt::format("{}/api/books/{}/decisions", call.urls.base, log.book_id);
  return {std::move(log.items), next_url(url, part.limit, log.next)};
}

services::LogEntry undo_decision(const Call& call, const SeenRevision& seen) {
  const std::int64_t number = std::max<std::int64_t>(parse_integer(call.ids.at(1)).value_or(0), 0);
  return services::undo_decision(*call.context, call.principal, call.ids.at(0), number,
                                 seen.number);
}

services::ArticleList list_articles(const Call& call) {
  return services::list_articles(*call.context, call.principal, call.ids.at(0));
}

Created<services::Article> start_article(const Call& call, const services::NewArticle& article) {
  return {services::start_article(*call.context, call.principal, call.ids.at(0), article)};
}

services::ArticleDetails show_article(const Call& call) {
  return services::article_details(*call.context, call.principal, call.ids.at(0), call.ids.at(1));
}

/// An article's id is that of its book, a dash and its number.
std::string canvas_in_place_of_article(const Call& call) {
  const std::string_view id = call.ids.at(1);
  const std::size_t dash = id.rfind('-');
  const auto canvas = services::canvas_in_place_of(
      *call.context, call.principal,
      dash == std::string_view::npos ? call.ids.at(0) : id.substr(0, dash),
      parse_integer(id.substr(dash + 1)).value_or(0));
  return canvas ? call.urls.canvas(*canvas) : "";
}

Response show_article_text(const Call& call) {
  return Document(show_article(call).text).respond(*call.request, "text/plain; charset=utf-8");
}

services::Article edit_article(const Call& call, const services::ArticleEdit& edit) {
  return services::edit_article(*call.context, call.principal, call.ids.at(0), call.ids.at(1),
                                edit);
}

services::ArticleList merge_article(const Call& call, const SeenRevision& seen) {
  return services::merge_article(*call.context, call.principal, call.ids.at(0), call.ids.at(1),
                                 seen.number);
}

services::ArticleList hide_article(const Call& call, const SeenRevision& seen) {
  return services::hide_article(*call.context, call.principal, call.ids.at(0), call.ids.at(1),
                                seen.number);
}

services::PageDetails show_page(const Call& call) {
  return services::page_details(*call.context, call.principal, call.ids.at(0));
}

services::PageDetails edit_page(const Call& call, const services::PageEdit& edit) {
  return services::edit_page(*call.context, call.principal, call.ids.at(0), edit);
}

services::PageLines list_lines(const Call& call) {
  return services::list_lines(*call.context, call.principal, call.ids.at(0));
}

services::PageLines correct_line(const Call& call, const services::LineCorrection& correction) {
  return services::correct_line(*call.context, call.principal, call.ids.at(0), call.ids.at(1),
                                correction);
}

using enum Guard;

constexpr std::string_view review_page_id = "getReviewPage";

constexpr auto review_table = std::to_array<Route>({
    {"GET", "/review/{bookId}", readers, handler<show_review_page, documents::html_page>,
     review_page_id, "The page for reviewing a book"},
    {"GET", "/api/review", anybody, handler<list_awaiting>, "listAwaitingReview",
     "The books that await review"},
    {"GET", "/api/books/{bookId}/review", readers, handler<show_review>, "getReview",
     "A book's pages, the doubtful first"},
    {"PATCH", "/api/books/{bookId}/review", operators, handler<sign_off>, "signOff",
     "Sign a book off"},
    {"GET", "/api/books/{bookId}/versions", readers, handler<list_versions>, "listVersions",
     "The versions of a book's pack"},
    {"GET", "/api/books/{bookId}/decisions", readers, handler<list_decisions>, "listDecisions",
     "A book's log"},
    {"POST", "/api/books/{bookId}/decisions/{decision}/undo", operators, handler<undo_decision>,
     "undoDecision", "Undo a decision"},
    {"GET", "/api/books/{bookId}/articles", readers, handler<list_articles>, "listArticles",
     "A book's articles, issues and advertisements"},
    {"POST", "/api/books/{bookId}/articles", operators, handler<start_article>, "startArticle",
     "Start an article at a line"},
    {"GET", "/api/books/{bookId}/articles/{articleId}", readers, handler<show_article>,
     "getArticle", "An article with its text and images", RouteLane::documents,
     canvas_in_place_of_article},
    {"PATCH", "/api/books/{bookId}/articles/{articleId}", operators, handler<edit_article>,
     "editArticle", "Rename, move or verify an article"},
    {"GET", "/api/books/{bookId}/articles/{articleId}/text", readers,
     handler<show_article_text, documents::plain_text>, "getArticleText", "An article's text"},
    {"POST", "/api/books/{bookId}/articles/{articleId}/merge", operators, handler<merge_article>,
     "mergeArticle", "Join an article to the one before"},
    {"POST", "/api/books/{bookId}/articles/{articleId}/hide", operators, handler<hide_article>,
     "hideArticle", "Hide an entry that the book's files give"},
    {"GET", "/api/pages/{pageId}", readers, handler<show_page>, "getPage", "A page"},
    {"PATCH", "/api/pages/{pageId}", operators, handler<edit_page>, "editPage",
     "Decide a page's facts"},
    {"GET", "/api/pages/{pageId}/lines", readers, handler<list_lines>, "listLines",
     "A page's lines in reading order"},
    {"PATCH", "/api/pages/{pageId}/lines/{line}", operators, handler<correct_line>, "correctLine",
     "Correct a line"},
});

Response on_review_error(const Route& route, const Call& call, const Error& error) {
  if (route.id != review_page_id) return error_as_json(route, call, error);
  if (error.fault() == Fault::unauthorised)
    return closed_page(call, error, "review/" + call.ids.at(0));
  return error_response(std::current_exception());
}

}  // namespace

RouteGroup review_routes() {
  return {"review", review_table, on_review_error};
}

}  // namespace platen::server
