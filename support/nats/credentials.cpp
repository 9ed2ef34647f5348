#include "support/nats/credentials.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "support/error.hpp"
#include "support/io/file.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::nats {
namespace {

// How a JSON object begins in Base64, and the seed of a user's key.
constexpr std::string_view jwt_start = "eyJ";
constexpr std::string_view seed_start = "SU";
constexpr std::size_t seed_length = 58;
constexpr std::string_view base32_letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";

/// Signing checks its checksum.
bool is_sound(const std::string& seed) {
  if (seed.size() != seed_length || seed.find_first_not_of(base32_letters) != std::string::npos)
    return false;
  // Other calls of the library open it themselves, but signing does not.
  if (nats_Open(-1) != NATS_OK) fail(Fault::busy, "the library for NATS does not start");
  unsigned char* signature = nullptr;
  int length = 0;
  const bool signs = nats_Sign(seed.c_str(), "trial", &signature, &length) == NATS_OK;
  const std::unique_ptr<unsigned char, decltype(&std::free)> owned(signature, std::free);
  return signs;
}

// The library frees what these two give it.
natsStatus give_jwt(char** jwt, char** /*cause*/, void* credentials) {
  *jwt = strdup(static_cast<const Credentials*>(credentials)->jwt.c_str());
  return *jwt == nullptr ? NATS_NO_MEMORY : NATS_OK;
}

natsStatus sign(char** /*cause*/, unsigned char** signature, int* length, const char* nonce,
                void* credentials) {
  return nats_Sign(static_cast<const Credentials*>(credentials)->seed.c_str(), nonce, signature,
                   length);
}

}  // namespace

Credentials Credentials::read(const std::string& file) try {
  std::string text = to_utf8(read_file(file)).value_or("");
  std::ranges::replace(text, '\r', '\n');
  Credentials found;
  for (const std::string_view raw : split(text, '\n')) {
    const std::string_view line = trim(raw);
    if (line.starts_with(jwt_start)) found.jwt = line;
    if (line.starts_with(seed_start)) found.seed = line;
  }
  if (found.jwt.empty()) fail(Fault::bad_setting, "{} has no JWT of a user", file);
  if (found.seed.empty()) fail(Fault::bad_setting, "{} has no seed of a user's key", file);
  if (!is_sound(found.seed)) fail(Fault::bad_setting, "the seed in {} is damaged", file);
  return found;
} catch (const Error& error) {
  fail(Fault::bad_setting, "cluster.credentials_file: {}", error.what());
}

natsStatus Credentials::lend_to(natsOptions* options) {
  return natsOptions_SetUserCredentialsCallbacks(options, give_jwt, this, sign, this);
}

}  // namespace platen::nats
