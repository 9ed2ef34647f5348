#include "server/http/tls.hpp"

#include <unistd.h>

#include "support/error.hpp"
#include "support/log.hpp"

namespace platen::server {

namespace ssl = boost::asio::ssl;

Certificate::Certificate(const Settings::Server& settings)
    : chain_(settings.tls_certificate), key_(settings.tls_key), loaded_(stamps()) {
  if (chain_.empty() != key_.empty())
    fail(Fault::bad_setting, "server.tls_certificate and server.tls_key must be set together");
  if (!chain_.empty()) context_ = load();
}

TlsContext Certificate::load() const {
  auto context = std::make_shared<ssl::context>(ssl::context::tls_server);
  SSL_CTX_set_min_proto_version(context->native_handle(), TLS1_2_VERSION);
  SSL_CTX_set_options(context->native_handle(), SSL_OP_NO_RENEGOTIATION);
  // Or OpenSSL would ask for a passphrase on the terminal.
  context->set_password_callback([](std::size_t, auto) { return std::string(); });
  boost::system::error_code error;
  const auto check = [&](std::string_view setting, const std::string& file) {
    if (access(file.c_str(), R_OK) != 0)
      fail_with_errno(fmt::format("{} names {}", setting, file), Fault::bad_setting);
    if (error) fail(Fault::bad_setting, "{} names {}: {}", setting, file, error.message());
  };
  std::ignore = context->use_certificate_chain_file(chain_, error);
  check("server.tls_certificate", chain_);
  std::ignore = context->use_private_key_file(key_, ssl::context::pem, error);
  check("server.tls_key", key_);
  if (SSL_CTX_check_private_key(context->native_handle()) != 1)
    fail(Fault::bad_setting, "server.tls_key names {}, which is not the certificate's", key_);
  return context;
}

TlsContext Certificate::context() {
  if (!context_ || std::abs(now() - checked_at_) < one_second) return context_;
  checked_at_ = now();
  if (const Stamps current = stamps(); std::exchange(loaded_, current) != current) {
    try {
      context_ = load();
      log::info("a new certificate is in use");
    } catch (const Error& error) {
      log::warning(fmt::format("the old certificate stays in use: {}", error.what()));
    }
  }
  return context_;
}

}  // namespace platen::server
