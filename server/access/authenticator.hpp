#pragma once

#include "server/access/operator_credentials.hpp"
#include "server/access/reader_credentials.hpp"
#include "services/context.hpp"

namespace platen::server {

/// Turns a request's cookies and tokens into a principal. It never touches the library. A genuine
/// credential costs one look-up in the catalogue, to see whether its holder has logged out.
/// Thread-safe.
class Authenticator {
 public:
  /// Without `admin_token` it uses the one in the state folder. Throws Fault::bad_setting.
  Authenticator(const services::Context& context, const PublicUrls& urls,
                const std::optional<std::string>& admin_token);

  [[nodiscard]] services::Principal principal_of(const Request& request) const;
  /// The reader to whom the request's IIIF access token was given. Any site may get such a token,
  /// so it opens no content. It only tells a viewer that the reader's cookie will.
  [[nodiscard]] services::Principal token_holder_of(const Request& request) const;
  /// The reader whom a trusted single-sign-on proxy names; empty if there is none.
  [[nodiscard]] std::string_view name_from_proxy(const Request& request) const;

  [[nodiscard]] const OperatorCredentials& operators() const { return operators_; }
  [[nodiscard]] const ReaderCredentials& readers() const { return readers_; }

 private:
  const PublicUrls* urls_;
  std::string user_header_;
  OperatorCredentials operators_;
  ReaderCredentials readers_;
};

/// Throws Fault::unauthorised, with the address that lets a reader in.
[[noreturn]] void refuse(const iiif::Restriction& restriction, std::string_view base);

}  // namespace platen::server
