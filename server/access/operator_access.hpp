#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "server/http/message.hpp"
#include "store/state_folder.hpp"

namespace platen::server {

/// Tells the operator from everybody else: by the token, or by the cookie that the token buys.
class OperatorAccess {
 public:
  /// Without `given_token` it uses the one in STATE, and makes that if there is none.
  OperatorAccess(const store::StateFolder& state, bool is_in_cluster,
                 const std::optional<std::string>& given_token);

  [[nodiscard]] const std::string& token() const { return token_; }

  /// Enough to be shown more. Not enough to change anything.
  [[nodiscard]] bool is_operator(const Request& request) const;
  /// Throws Fault::unauthorised unless the request may change state.
  void require_operator(const Request& request) const;

  /// GET /login?token=
  [[nodiscard]] Response log_in(const Request& request, std::string_view base) const;
  /// GET /api/session, which gives a page of ours what it must send along with the cookie.
  [[nodiscard]] Response session(const Request& request) const;

 private:
  [[nodiscard]] bool has_token(const Request& request) const;
  /// Empty unless the request has a cookie that is genuine and has not expired.
  [[nodiscard]] std::string csrf_token_of(const Request& request) const;
  [[nodiscard]] std::string cookie_until(std::int64_t expiry) const;

  std::string token_;
  std::string cookie_name_;
};

}  // namespace platen::server
