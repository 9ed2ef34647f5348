#pragma once

#include <filesystem>
#include <string>

namespace platen::services {

/// Readers' passwords: a file of NAME:HASH lines, with hashes by argon2 or bcrypt. It is read for
/// each login, so a change needs no restart.
class PasswordFile {
 public:
  /// Throws Fault::bad_setting, with the line, unless all of it can be read.
  explicit PasswordFile(std::filesystem::path file);

  /// Takes about as long for a name that it does not have. Throws Fault::system.
  [[nodiscard]] bool admits(std::string_view name, const std::string& password) const;

  /// What a name is compared by: it is the same in any letter case.
  static std::string key_of(std::string_view name);

 private:
  std::filesystem::path file_;
};

}  // namespace platen::services
