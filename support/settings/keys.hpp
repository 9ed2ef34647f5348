#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "support/settings/settings.hpp"

namespace platen {

/// One setting: its name, where its value goes, and which values are allowed.
struct SettingKey {
  struct Number {
    std::int64_t* value;
    std::int64_t least;
    std::int64_t most;
  };
  struct Text {
    std::string* value;
    std::vector<std::string_view> choices;  ///< Any text if empty.
  };
  using List = std::vector<std::string>*;

  std::string_view section;
  std::string_view name;
  std::variant<Number, Text, List, bool*> target;
};

/// Lists every setting. The keys point into `settings`, which must outlive them.
std::vector<SettingKey> setting_keys(Settings& settings);

}  // namespace platen
