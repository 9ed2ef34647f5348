#include "server/http/message.hpp"

#include <algorithm>

#include "server/http/parameters.hpp"
#include "support/io/spool.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

std::string_view Request::header(std::string_view name) const {
  for (const auto& [key, value] : headers) {
    if (equal_ignoring_case(key, name)) return value;
  }
  return {};
}

std::optional<std::string> Request::parameter(std::string_view name) const {
  return parameter_in(query, name);
}

std::string_view Request::bearer_token() const {
  constexpr std::string_view scheme = "Bearer ";
  const std::string_view value = header("Authorization");
  if (!equal_ignoring_case(value.substr(0, scheme.size()), scheme)) return {};
  return trim(value.substr(scheme.size()));
}

std::vector<std::string_view> Request::cookies(std::string_view name) const {
  std::vector<std::string_view> values;
  for (std::string_view pair : split(header("Cookie"), ';')) {
    pair = trim(pair);
    if (pair.starts_with(name) && pair.substr(name.size()).starts_with('='))
      values.push_back(pair.substr(name.size() + 1));
  }
  return values;
}

Response Response::of(int status, std::string_view media_type, std::string body) {
  Response response{.status = status,
                    .body = std::make_shared<const Spool>(Spool::holding(std::move(body)))};
  response.add("Content-Type", std::string(media_type));
  return response;
}

Response Response::text(int status, std::string_view sentence) {
  Response response = of(status, "text/plain; charset=utf-8", std::string(sentence) + '\n');
  response.add("Cache-Control", "no-store");
  if (status >= 400) response.cause = sentence;
  return response;
}

Response Response::redirect(std::string location) {
  Response response{.status = 303};
  response.add("Location", std::move(location));
  return response;
}

std::string_view Response::header(std::string_view name) const {
  for (const auto& [key, value] : headers) {
    if (key == name) return value;
  }
  return {};
}

void Response::keep_private() {
  const auto value_of = [&](std::string_view name) -> std::string& {
    const auto found =
        std::ranges::find(headers, name, [](const auto& each) { return each.first; });
    return found == headers.end() ? headers.emplace_back(name, "").second : found->second;
  };
  constexpr std::string_view shared = "public, ";
  std::string& control = value_of("Cache-Control");
  if (control.starts_with(shared)) control.erase(0, shared.size());
  control = "private, " + (control.empty() ? "no-cache" : control);
  std::string& vary = value_of("Vary");
  vary.append(vary.empty() ? "" : ", ").append("Cookie, Authorization");
}

void Exchange::respond(Response response) {
  if (is_private_) response.keep_private();
  const std::scoped_lock lock(mutex_);
  response_ = std::move(response);
  if (wake_) wake_();
}

std::optional<Response> Exchange::take_response(std::function<void()> wake) {
  const std::scoped_lock lock(mutex_);
  wake_ = response_ ? nullptr : std::move(wake);
  return std::exchange(response_, std::nullopt);
}

bool Exchange::begin_change() {
  const std::scoped_lock lock(mutex_);
  has_begun_change_ = !abandoned_;
  return has_begun_change_;
}

bool Exchange::time_out() {
  const std::scoped_lock lock(mutex_);
  if (response_ || has_begun_change_) return false;
  abandoned_ = true;
  wake_ = nullptr;
  return true;
}

void Exchange::abandon() {
  const std::scoped_lock lock(mutex_);
  abandoned_ = true;
  wake_ = nullptr;
}

}  // namespace platen::server
