#pragma once

#include <string>

#include <nats/nats.h>

namespace platen::nats {

/// A user's login, from a .creds file. The library's own reader refuses a file that was saved on
/// Windows, and names no cause.
struct Credentials {
  std::string jwt;
  std::string seed;

  /// Throws Fault::bad_setting, without quoting the file.
  static Credentials read(const std::string& file);

  /// This must outlive the connections that are made with those options.
  natsStatus lend_to(natsOptions* options);
};

}  // namespace platen::nats
