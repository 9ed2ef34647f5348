#pragma once

#include <memory>

#include <boost/asio/ssl/context.hpp>

#include "support/io/file.hpp"
#include "support/settings/settings.hpp"
#include "support/time.hpp"

namespace platen::server {

using TlsContext = std::shared_ptr<boost::asio::ssl::context>;

/// The server's certificate. A renewed one is taken up without a restart. For one thread.
class Certificate {
 public:
  /// Throws Fault::bad_setting.
  explicit Certificate(const Settings::Server& settings);

  /// Null if the server speaks plain HTTP.
  TlsContext context();

 private:
  using Stamps = std::array<std::optional<FileStamp>, 2>;

  [[nodiscard]] Stamps stamps() const { return {FileStamp::of(chain_), FileStamp::of(key_)}; }
  [[nodiscard]] TlsContext load() const;

  std::string chain_;
  std::string key_;
  Stamps loaded_;
  Moment checked_at_ = 0;
  TlsContext context_;
};

}  // namespace platen::server
