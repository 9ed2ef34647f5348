#include "services/people/password_file.hpp"

#include <algorithm>
#include <functional>
#include <memory>

#include <argon2.h>
#include <crypt.h>

#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/file.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"
#include "support/text/utf8_reader.hpp"

namespace platen::services {
namespace {

struct Account {
  std::string key;
  std::string hash;
};

bool is_bcrypt(std::string_view hash) {
  constexpr std::size_t length = 60;
  return hash.size() == length && hash.starts_with("$2") && contains("aby", hash.substr(2, 1));
}

bool is_argon2(std::string_view hash) {
  return (hash.starts_with("$argon2id$") || hash.starts_with("$argon2i$")) &&
         std::ranges::count(hash, '$') == 5;
}

/// `complain` gets what is wrong with each line that is left out.
std::vector<Account> accounts_in(const std::filesystem::path& file,
                                 const std::function<void(const std::string&)>& complain) {
  const FileSource source(file);
  Utf8Reader reader(source);
  std::string text;
  for (std::string piece; !(piece = reader.next()).empty();) text += piece;
  if (!contains(text, "\n")) std::ranges::replace(text, '\r', '\n');
  std::vector<Account> accounts;
  int number = 0;
  for (std::string_view line : split(text, '\n')) {
    ++number;
    line = trim(line);
    if (line.empty() || line.starts_with('#')) continue;
    const auto fields = split(line, ':');
    const std::string_view hash = fields.size() > 1 ? trim(fields[1]) : "";
    if (!trim(fields[0]).empty() && (is_bcrypt(hash) || is_argon2(hash))) {
      accounts.push_back({PasswordFile::key_of(fields[0]), std::string(hash)});
    } else {
      complain(fmt::format("{}, line {}: it must be NAME:HASH, by argon2 or bcrypt (htpasswd -B)",
                           file.string(), number));
    }
  }
  return accounts;
}

bool matches(const std::string& hash, const std::string& password) {
  if (is_argon2(hash)) {
    return argon2_verify(hash.c_str(), password.data(), password.size(),
                         hash.starts_with("$argon2id$") ? Argon2_id : Argon2_i) == ARGON2_OK;
  }
  const auto room = std::make_unique<crypt_data>();
  const char* made = crypt_rn(password.c_str(), hash.c_str(), room.get(), sizeof(crypt_data));
  return made != nullptr && secrets_match(made, hash) && password.find('\0') == std::string::npos;
}

}  // namespace

PasswordFile::PasswordFile(std::filesystem::path file) : file_(std::move(file)) {
  try {
    accounts_in(file_, [](const std::string& fault) { throw Error(Fault::bad_setting, fault); });
  } catch (const Error& error) {
    fail(Fault::bad_setting, "access.password_file cannot be used: {}", error.what());
  }
}

std::string PasswordFile::key_of(std::string_view name) {
  return to_lower(store::composed(trim(name)));
}

bool PasswordFile::admits(std::string_view name, const std::string& password) const {
  std::vector<Account> accounts;
  try {
    accounts = accounts_in(file_, [](const std::string& fault) { log::warning(fault); });
  } catch (const Error& error) {
    if (is_transient(error)) throw;
    log::error(error.what());
    fail(Fault::system, "The password file cannot be read; the server's log has the cause.");
  }
  if (accounts.empty()) return false;
  const auto own = std::ranges::find(accounts, key_of(name), &Account::key);
  const bool is_known = own != accounts.end();
  return matches((is_known ? *own : accounts.front()).hash, password) && is_known;
}

}  // namespace platen::services
