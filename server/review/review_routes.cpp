
#include <array>

#include "server/http/errors.hpp"
#include "server/review/call.hpp"
#include "server/routing/groups.hpp"

namespace platen::server {
namespace {

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/review/{bookId}", readers, show_review_page, "The page for reviewing a book"},
    {"GET", "/api/review", anybody, list_awaiting, "The books that await review", "limit after"},
    {"GET", "/api/books/{bookId}/review", readers, show_review, "Its pages, the doubtful first"},
    {"PATCH", "/api/books/{bookId}/review", operators, sign_off, "Sign a book off",
     "signed_off revision"},
    {"GET", "/api/books/{bookId}/versions", readers, list_versions, "The versions of its pack"},
    {"GET", "/api/books/{bookId}/decisions", readers, list_decisions, "Its log", "limit after"},
    {"POST", "/api/books/{bookId}/decisions/{decision}/undo", operators, undo_decision,
     "Undo a decision"},
    {"GET", "/api/books/{bookId}/articles", readers, list_articles, "Its works and issues"},
    {"POST", "/api/books/{bookId}/articles", operators, split_article, "Start a work",
     "pageId line title revision"},
    {"GET", "/api/books/{bookId}/articles/{articleId}", readers, export_article,
     "A work with its text and images"},
    {"PATCH", "/api/books/{bookId}/articles/{articleId}", operators, edit_article,
     "Rename, move or verify a work", "title pageId line is_manually_verified revision"},
    {"GET", "/api/books/{bookId}/articles/{articleId}/text", readers, export_article_text,
     "A work's text"},
    {"POST", "/api/books/{bookId}/articles/{articleId}/merge", operators, merge_article,
     "Join a work to the one before"},
    {"GET", "/api/pages/{pageId}", readers, show_page, "A page"},
    {"PATCH", "/api/pages/{pageId}", operators, edit_page, "Decide a page's facts",
     "type label is_spread is_spread_with split_at needs_transcription is_manually_verified "
     "revision"},
    {"GET", "/api/pages/{pageId}/lines", readers, list_lines, "Its lines in reading order"},
    {"PATCH", "/api/pages/{pageId}/lines/{line}", operators, correct_line, "Correct a line",
     "text revision"},
});

Response on_error(const Route& route, const Call& call, const Error& error) {
  if (route.answer != show_review_page)
    return edit_error_response(*call.request, std::current_exception());
  if (error.fault() == Fault::unauthorised) return closed_page(call, "review/" + call.ids.at(0));
  return error_response(std::current_exception());
}

}  // namespace

RouteGroup review_routes() {
  return {"review", routes, on_error};
}

}  // namespace platen::server
