#include "support/checksum.hpp"

#include <array>
#include <span>

#include <fmt/format.h>
#include <openssl/evp.h>

#include "support/error.hpp"

namespace platen {

Checksum::Checksum() : context_(EVP_MD_CTX_new(), EVP_MD_CTX_free) {}

std::optional<Checksum> Checksum::named(std::string_view algorithm) {
  const std::unique_ptr<EVP_MD, void (*)(EVP_MD*)> method(
      EVP_MD_fetch(nullptr, std::string(algorithm).c_str(), nullptr), EVP_MD_free);
  Checksum digest;
  if (!method || EVP_DigestInit_ex(digest.context_.get(), method.get(), nullptr) != 1)
    return std::nullopt;
  return digest;
}

void Checksum::add(std::string_view bytes) {
  if (EVP_DigestUpdate(context_.get(), bytes.data(), bytes.size()) != 1)
    fail(Fault::system, "OpenSSL cannot compute the checksum");
}

std::string Checksum::hex() {
  std::array<unsigned char, EVP_MAX_MD_SIZE> bytes{};
  unsigned size = 0;
  if (EVP_DigestFinal_ex(context_.get(), bytes.data(), &size) != 1)
    fail(Fault::system, "OpenSSL cannot compute the checksum");
  return fmt::format("{:02x}", fmt::join(std::span(bytes).first(size), ""));
}

}  // namespace platen
