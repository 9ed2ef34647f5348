#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "support/io/byte_source.hpp"

struct evp_md_ctx_st;

namespace platen {

// Every digest is 64 lower-case hex digits.

std::string sha256_hex(std::string_view bytes);
std::string sha256_hex(const ByteSource& source);
std::string hmac_sha256_hex(std::string_view key, std::string_view message);

/// For bytes that come in pieces.
class Sha256 {
 public:
  Sha256();
  void add(std::string_view bytes);
  /// Call it once, at the end.
  std::string hex();

 private:
  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

/// The version 5 UUID in the DNS namespace.
std::string uuid_of_name(std::string_view name);

/// ZIP's checksum. `before` is that of the bytes that precede these.
std::uint32_t crc32_of(std::string_view bytes, std::uint32_t before = 0);

/// Fit for secrets.
std::string random_hex(std::size_t digits);

/// Takes the same time wherever they differ.
bool secrets_match(std::string_view a, std::string_view b);

}  // namespace platen
