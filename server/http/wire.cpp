#include "server/http/wire.hpp"

#include <algorithm>
#include <ctime>

#include "server/http/caching.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

std::string_view reason_of(int status) {
  switch (status) {
    case 200: return "OK";
    case 201: return "Created";
    case 202: return "Accepted";
    case 204: return "No Content";
    case 206: return "Partial Content";
    case 303: return "See Other";
    case 304: return "Not Modified";
    case 400: return "Bad Request";
    case 401: return "Unauthorized";
    case 403: return "Forbidden";
    case 404: return "Not Found";
    case 405: return "Method Not Allowed";
    case 409: return "Conflict";
    case 410: return "Gone";
    case 412: return "Precondition Failed";
    case 413: return "Content Too Large";
    case 416: return "Range Not Satisfiable";
    case 429: return "Too Many Requests";
    case 431: return "Request Header Fields Too Large";
    case 500: return "Internal Server Error";
    case 503: return "Service Unavailable";
    default: return "";
  }
}

const std::string& current_date() {
  thread_local std::time_t formatted_at = 0;
  thread_local std::string date;
  if (const std::time_t now = std::time(nullptr); now != formatted_at) {
    formatted_at = now;
    date = http_date(now);
  }
  return date;
}

}  // namespace

void add_header(Request& request, std::string_view name, std::string_view value) {
  // Beast hands over the headers of one name side by side.
  if (!request.headers.empty() && equal_ignoring_case(request.headers.back().first, name)) {
    request.headers.back().second.append(", ").append(value);
  } else {
    request.headers.emplace_back(name, value);
  }
}

void set_target(Request& request, std::string_view target) {
  if (target.starts_with("http://") || target.starts_with("https://")) {
    target.remove_prefix(target.find("//") + 2);
    const std::string_view host = target.substr(0, target.find_first_of("/?"));
    request.headers.emplace(request.headers.begin(), "Host", host);
    target.remove_prefix(host.size());
  }
  const auto mark = target.find('?');
  request.path = target.substr(0, mark);
  if (request.path.empty()) request.path = "/";
  if (mark != std::string_view::npos) request.query = target.substr(mark + 1);
}

void check_request(const Request& request, bool needs_host) {
  if (needs_host && request.header("Host").empty()) {
    fail(Fault::bad_request, "The request has no Host header.");
  }
  if (!request.path.starts_with('/') && !(request.path == "*" && request.method == "OPTIONS")) {
    fail(Fault::bad_request, "The request's path must start with a slash.");
  }
}

std::string response_head(const Response& response, bool keep_alive) {
  std::string head;
  head.reserve(768);
  const auto add = [&](std::string_view name, std::string_view value) {
    head.append(name).append(": ").append(value).append("\r\n");
  };
  head.append("HTTP/1.1 ").append(std::to_string(response.status)).append(" ");
  head.append(reason_of(response.status)).append("\r\n");
  add("Date", current_date());
  for (const auto& [name, value] : response.headers) {
    if (std::ranges::any_of(value, [](char c) { return c == '\r' || c == '\n'; })) {
      fail(Fault::system, "the {} header holds a line break", name);
    }
    add(name, value);
  }
  // On errors and redirects too, or a viewer on another site cannot tell what happened.
  add("Access-Control-Allow-Origin", "*");
  add("Access-Control-Expose-Headers", "ETag, Link, Retry-After");
  add("X-Content-Type-Options", "nosniff");
  if (response.status != 204 && response.status != 304) {
    add("Content-Length", std::to_string(response.body ? response.body->size() : 0));
  }
  add("Connection", keep_alive ? "keep-alive" : "close");
  return head += "\r\n";
}

}  // namespace platen::server
