#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

struct evp_md_ctx_st;

namespace platen {

// Every digest is 64 lower-case hex digits.

std::string sha256_hex(std::string_view bytes);
std::string hmac_sha256_hex(std::string_view key, std::string_view message);

/// Computes the SHA-256 of bytes that come in pieces.
class Sha256 {
 public:
  Sha256();
  void add(std::string_view bytes);
  /// Returns the digest. Call it once, after the last `add`.
  std::string hex();

 private:
  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> context_;
};

/// The version 5 UUID in the DNS namespace.
std::string uuid_of_name(std::string_view name);

/// The CRC-32 that ZIP uses. To continue a checksum, pass that of the earlier bytes as `before`.
std::uint32_t crc32_of(std::string_view bytes, std::uint32_t before = 0);

/// Random hex digits from a cryptographic generator, so they are fit for secrets.
std::string random_hex(std::size_t digits);

/// Compares in constant time, so that timing does not reveal where the strings differ.
bool secrets_match(std::string_view a, std::string_view b);

}  // namespace platen
