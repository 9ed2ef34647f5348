#include "server/review/review_routes.hpp"

#include <array>

#include "server/http/errors.hpp"
#include "server/review/call.hpp"

namespace platen::server {
namespace {

constexpr auto routes = std::to_array<Route>({
    {"GET", "/review/*", show_review_page},
    {"GET", "/api/review", list_awaiting},
    {"GET", "/api/books/*/review", show_review},
    {"PATCH", "/api/books/*/review", sign_off},
    {"GET", "/api/books/*/versions", list_versions},
    {"GET", "/api/books/*/decisions", list_decisions},
    {"POST", "/api/books/*/decisions/*/undo", undo_decision},
    {"GET", "/api/books/*/articles", list_articles},
    {"POST", "/api/books/*/articles", split_article},
    {"GET", "/api/books/*/articles/*", export_article},
    {"PATCH", "/api/books/*/articles/*", edit_article},
    {"GET", "/api/books/*/articles/*/text", export_article_text},
    {"POST", "/api/books/*/articles/*/merge", merge_article},
    {"GET", "/api/pages/*", show_page},
    {"PATCH", "/api/pages/*", edit_page},
    {"GET", "/api/pages/*/lines", list_lines},
    {"PATCH", "/api/pages/*/lines/*", correct_line},
});

}  // namespace

std::string review_methods(std::string_view path) {
  return methods_in(routes, path);
}

std::optional<Response> review_response(const Holdings& holdings, WebFiles& web_files,
                                        const Request& request, std::string_view path,
                                        const std::string& base) {
  Call call{&holdings, &web_files, &request, {base}};
  const Route* route = find_route(routes, path, call);
  if (!route) return std::nullopt;
  try {
    return route->answer(call);
  } catch (const Error&) {
    if (route->answer == show_review_page) throw;
    return json_error_response(std::current_exception());
  }
}

}  // namespace platen::server
