#include "indexer/description/toml_syntax.hpp"

#include <algorithm>

#include "indexer/description/toml_mistakes.hpp"
#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {

toml::table parse_toml(std::string bytes) {
  if (bytes.size() > 1 << 20) fail(Fault::damaged_file, "it is larger than 1 MB: shorten it");
  auto text = to_utf8_or_western(std::move(bytes));
  if (!text) fail(Fault::damaged_file, "it is not text in UTF-8, UTF-16 or Windows-1252");
  if (!contains(*text, "\n")) std::ranges::replace(*text, '\r', '\n');  // As old Macs end lines.
  const TomlSurvey survey = survey_toml(*text);
  if (survey.is_too_deep) throw Error(Fault::damaged_file, survey.mistake);
  try {
    return toml::parse(*text);
  } catch (const toml::parse_error& error) {
    const std::int64_t line = error.source().begin.line;
    if (!survey.mistake.empty() && survey.line <= line)
      throw Error(Fault::damaged_file, survey.mistake);
    const auto next = survey.keys.upper_bound(line);
    const std::string key = next == survey.keys.begin() ? "it" : std::prev(next)->second;
    if (contains(error.description(), "cannot redefine")) {
      fail(Fault::damaged_file, "line {}: {} is given twice: remove one, or make one list of them",
           next == survey.keys.begin() ? line : std::prev(next)->first, key);
    }
    fail(Fault::damaged_file, "line {}: {} cannot be read ({})", line, key, error.description());
  }
}

}  // namespace platen::indexer
