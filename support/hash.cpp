#include "support/hash.hpp"

#include <array>

#include <openssl/evp.h>

#include "support/error.hpp"

namespace platen {

std::string sha256_hex(std::string_view bytes) {
  // Looking the algorithm up costs more than hashing a short key.
  static const EVP_MD* const algorithm = EVP_MD_fetch(nullptr, "SHA256", nullptr);
  std::array<unsigned char, 32> digest{};
  if (EVP_Digest(bytes.data(), bytes.size(), digest.data(), nullptr, algorithm, nullptr) != 1) {
    fail(Fault::system, "OpenSSL does not provide SHA-256");
  }
  constexpr std::string_view digits = "0123456789abcdef";
  std::string hex;
  hex.reserve(digest.size() * 2);
  for (const unsigned char byte : digest) {
    hex += digits[byte >> 4];
    hex += digits[byte & 15];
  }
  return hex;
}

}  // namespace platen
