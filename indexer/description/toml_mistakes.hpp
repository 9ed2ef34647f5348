#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace platen::indexer {

/// What a look through a TOML file has found. A parser reports where it gave up, which may be lines
/// after the mistake, and does not say what a person did wrong.
struct TomlSurvey {
  std::string mistake;  ///< The first one, with its line and key; empty if none was found.
  std::int64_t line = 0;
  bool is_too_deep = false;  ///< The mistake is that. Parsing the file could exhaust the stack.
  std::map<std::int64_t, std::string> keys;  ///< Up to the mistake, by their line.
};

TomlSurvey survey_toml(std::string_view text);

}  // namespace platen::indexer
