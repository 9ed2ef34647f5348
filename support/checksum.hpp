#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace platen {

/// Computes a checksum by an algorithm that somebody else has chosen.
class Checksum {
 public:
  /// For a name such as "md5" or "SHA-256". Nothing if OpenSSL does not have it.
  static std::optional<Checksum> named(std::string_view algorithm);

  void add(std::string_view bytes);
  /// In lower-case hex digits. Call it once, after the last `add`.
  std::string hex();

 private:
  Checksum();

  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

}  // namespace platen
