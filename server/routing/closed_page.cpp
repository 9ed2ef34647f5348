#include "server/routing/groups.hpp"
#include "support/text/percent.hpp"

namespace platen::server {

Response closed_page(const Call& call, const Error& refusal, const std::string& next) {
  // The guard has found no restriction if the page was moved to a closed book a moment later.
  const iiif::Access access = call.restriction ? call.restriction->access : iiif::Access::login;
  const bool needs_login = access == iiif::Access::login;
  std::string to_root;
  for (const char c : next) to_root += c == '/' ? "../" : "";
  Response response = Response::of(
      401, html_type,
      call.dependencies->web_files->fill(
          "auth/closed.html",
          {{"root", to_root},
           {"cause", needs_login ? "This book needs a login" : "This book has terms of use"},
           {"advice", needs_login ? "Log in" : "Read the terms"},
           {"link", fmt::format("auth/2/{}?next={}", word_for(access), percent_encode(next))}}));
  response.cause = refusal.what();
  response.add("Cache-Control", "no-store");
  response.add("WWW-Authenticate", "Bearer");
  return response;
}

}  // namespace platen::server
