#include "indexer/description/toml_mistakes.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <toml++/toml.h>

#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

constexpr int deepest_toml = 32;
constexpr std::string_view curly_advice =
    "has curly quotation marks, as a word processor makes them: use straight quotes, \"like "
    "these\"";
constexpr std::string_view backslash_advice =
    "has a backslash, as in a Windows path: write / or \\\\ for it, or use 'single quotes'";

bool has_curly_quote(std::string_view text) {
  return std::ranges::any_of(std::array{"“", "”", "„", "‘", "’", "‚", "«", "»"},
                             [&](const char* quote) { return contains(text, quote); });
}

bool is_bare_toml_value(std::string_view text) {
  if (text == "true" || text == "false") return true;
  try {
    return !toml::parse(fmt::format("v={}", text)).empty();
  } catch (const toml::parse_error&) {
    return false;
  }
}

/// `text` follows a backslash.
bool starts_toml_escape(std::string_view text, bool has_lines) {
  if (text.starts_with('u') || text.starts_with('U')) {
    const std::string digits = to_lower(text.substr(1, text[0] == 'u' ? 4 : 8));
    return digits.find_first_not_of("0123456789abcdef") == std::string::npos;
  }
  return !text.empty() && contains(has_lines ? "btnfr\"\\ \t\r\n" : "btnfr\"\\", text.substr(0, 1));
}

/// Follows TOML's grammar, and throws at the first mistake that it can explain.
class TomlSurveyor {
 public:
  TomlSurveyor(std::string_view text, TomlSurvey& survey) : rest_(text), survey_(&survey) {}

  void run() {
    for (skip_blank_lines(); !rest_.empty(); skip_blank_lines()) {
      key_ = "it";
      if (rest_.starts_with('[')) {
        table_header();
      } else {
        entry(0);
      }
      skip(" \t\r");
      if (!rest_.empty() && !rest_.starts_with('\n') && !rest_.starts_with('#'))
        refuse_text_after_value();
    }
  }

 private:
  [[noreturn]] void refuse(std::string_view advice, std::int64_t line = 0) {
    survey_->line = line > 0 ? line : line_;
    fail(Fault::damaged_file, "line {}: {} {}", survey_->line, key_, advice);
  }

  [[noreturn]] void refuse_text_after_value() {
    refuse(
        "has more text after its value: write \\\" for a quotation mark inside quotes, and several "
        "values as [\"One\", \"Two\"]");
  }

  void check_depth(std::int64_t depth) {
    survey_->is_too_deep = depth > deepest_toml;
    if (survey_->is_too_deep) refuse(fmt::format("is nested more than {} deep", deepest_toml));
  }

  std::string_view take(std::size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    line_ += std::ranges::count(taken, '\n');
    rest_.remove_prefix(taken.size());
    return taken;
  }

  bool take_if(std::string_view start) {
    return rest_.starts_with(start) && !take(start.size()).empty();
  }
  void skip(std::string_view letters) { take(rest_.find_first_not_of(letters)); }
  [[nodiscard]] bool is_at_quote() const {
    return rest_.starts_with('"') || rest_.starts_with('\'');
  }

  void skip_blank_lines() {
    for (skip(" \t\r\n"); rest_.starts_with('#'); skip(" \t\r\n")) take(rest_.find('\n'));
  }

  /// Returns how many parts the key has.
  int dotted_key(bool is_outermost) {
    const std::string_view start = rest_;
    int parts = 0;
    for (bool has_more = true; has_more; has_more = take_if(".")) {
      check_depth(++parts);
      skip(" \t");
      if (is_at_quote()) {
        quoted_text();
        skip(" \t");
        continue;
      }
      const std::string_view word = trim(take(rest_.find_first_of(".=:[]{},#\"\n")));
      const bool is_bare = std::ranges::all_of(
          word, [](char c) { return is_alphanumeric(c) || c == '_' || c == '-'; });
      if (is_bare) continue;
      if (is_outermost) key_ = shown(word);
      if (has_curly_quote(word)) refuse(curly_advice);
      if (rest_.starts_with('=') || rest_.starts_with('.') || rest_.starts_with(']'))
        refuse("needs quotation marks around it, as a key with spaces or accents does");
    }
    if (is_outermost) {
      key_ = shown(start.substr(0, start.size() - rest_.size()));
      survey_->keys.emplace(line_, key_);
    }
    return parts;
  }

  static std::string shown(std::string_view key) {
    key = trim(key);
    return key.empty() ? "it" : printable(text_of(letters_of(key).substr(0, 60)));
  }

  void table_header() {
    const bool is_list = take_if("[[") || !take_if("[");
    dotted_key(true);
    if (!take_if(is_list ? "]]" : "]")) refuse("lacks its closing bracket");
  }

  void entry(int depth) {
    const int parts = dotted_key(depth == 0);
    if (rest_.starts_with(':')) refuse("has : where = belongs; write key = \"text\"");
    if (!take_if("=")) refuse("lacks its =; write key = \"text\", or start a remark with #");
    skip(" \t");
    value(depth + parts);
  }

  void value(int depth) {
    check_depth(depth);
    if (is_at_quote()) {
      quoted_text();
    } else if (rest_.starts_with('[')) {
      list(depth);
    } else if (take_if("{")) {
      for (skip(" \t"); !take_if("}"); skip(" \t,")) {
        if (rest_.empty() || contains("\r\n#", rest_.substr(0, 1)))
          refuse("lacks its closing }, which must be on the same line");
        entry(depth);
      }
    } else {
      bare_value();
    }
  }

  void list(int depth) {
    const std::int64_t first_line = line_;
    take(1);
    for (skip_blank_lines(); !take_if("]"); skip_blank_lines()) {
      const std::string_view start = rest_.substr(0, rest_.find_first_of("\"'{,]\n"));
      if (rest_.empty() || contains(start, "=")) refuse("lacks its closing ]", first_line);
      value(depth + 1);
      const std::int64_t last_line = line_;
      skip_blank_lines();
      if (take_if(",") || rest_.starts_with(']')) continue;
      if (is_at_quote() || rest_.starts_with('{')) refuse("lacks a comma in its list", last_line);
      if (line_ == last_line && !rest_.empty()) refuse_text_after_value();
      refuse("lacks its closing ]", first_line);
    }
  }

  void bare_value() {
    const std::string_view text = trim(take(rest_.find_first_of(",]}#\n")));
    if (text.empty()) refuse("has no value: give one on the same line, or remove the key");
    if (is_bare_toml_value(text)) return;
    if (has_curly_quote(text.substr(0, 3))) refuse(curly_advice);
    refuse("lacks its quotation marks: text needs quotes on both sides, \"like this\"");
  }

  void quoted_text() {
    const std::int64_t first_line = line_;
    const bool has_lines = rest_.starts_with(R"(""")") || rest_.starts_with("'''");
    const std::string_view quote = take(has_lines ? 3 : 1);
    const std::string_view start = rest_;
    while (!take_if(quote)) {
      if (rest_.empty() || (!has_lines && rest_.starts_with('\n')))
        refuse_open_text(trim(start.substr(0, start.find('\n'))), first_line);
      if (take(1) != "\\" || quote[0] == '\'') continue;
      if (!starts_toml_escape(rest_, has_lines)) refuse(backslash_advice);
      take(1);
    }
    if (has_lines) skip(quote);
  }

  [[noreturn]] void refuse_open_text(std::string_view text, std::int64_t line) {
    if (text.ends_with("\\\"")) refuse(backslash_advice, line);
    if (has_curly_quote(text.substr(text.size() - std::min<std::size_t>(text.size(), 4))))
      refuse(curly_advice, line);
    refuse(
        R"(lacks its closing quotation mark: add it, and put text of several lines in """ quotes)",
        line);
  }

  std::string_view rest_;
  TomlSurvey* survey_;
  std::int64_t line_ = 1;
  std::string key_;
};

}  // namespace

TomlSurvey survey_toml(std::string_view text) {
  TomlSurvey survey;
  try {
    TomlSurveyor(text, survey).run();
  } catch (const Error& error) {
    survey.mistake = error.what();
  }
  return survey;
}

}  // namespace platen::indexer
