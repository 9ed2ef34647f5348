#include "indexer/description/book_toml.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/format.h>
#include <toml++/toml.h>

#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::Description;
using Texts = std::vector<std::string>;

struct TextKey {
  std::string_view name;
  std::string Description::* field;
  std::vector<std::string_view> choices;  ///< Any text if empty. The last stands for a wrong one.
};

const std::vector<TextKey>& text_keys() {
  static const std::vector<TextKey> keys{
      {"title", &Description::title},
      {"year", &Description::year},
      {"doi", &Description::doi},
      {"ark", &Description::ark},
      {"language", &Description::language},
      {"ocr_language", &Description::ocr_language},
      {"rights", &Description::rights},
      {"attribution", &Description::attribution},
      {"viewing_direction",
       &Description::viewing_direction,
       {"right-to-left", "top-to-bottom", "bottom-to-top", "left-to-right"}},
      {"access", &Description::access, {"open", "clickthrough", "login"}}};
  return keys;
}

/// A number or a date counts as its text, and a list as several.
Texts texts_of(const toml::node& node) {
  if (node.is_table()) fail(Fault::bad_setting, "must be text, not a table");
  Texts texts;
  if (const auto* list = node.as_array()) {
    for (const toml::node& item : *list)
      std::ranges::move(texts_of(item), std::back_inserter(texts));
    return texts;
  }
  std::ostringstream out;
  if (const auto* text = node.as_string()) {
    // Windows line ends stay in a text of several lines.
    std::ranges::remove_copy(text->get(), std::ostreambuf_iterator(out), '\r');
  } else {
    node.visit([&](const auto& value) { out << value; });
  }
  if (const std::string text = out.str(); !trim(text).empty()) texts.emplace_back(trim(text));
  return texts;
}

/// toml++ sorts by name, but the librarian's order is the one to show.
std::vector<std::pair<const toml::key*, const toml::node*>> in_order(const toml::table& table) {
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& [key, value] : table) entries.emplace_back(&key, &value);
  std::ranges::sort(entries, std::less(),
                    [](const auto& entry) { return entry.first->source().begin; });
  return entries;
}

std::string spelled_with(char separator, std::string_view word) {
  std::string spelled = to_lower(word);
  std::ranges::replace_if(
      spelled, [](char c) { return c == '-' || c == '_' || c == ' '; }, separator);
  return spelled;
}

void set_text(const TextKey& key, const toml::node& node, Description& about) {
  std::string& field = about.*key.field;
  if (!key.choices.empty()) field = key.choices.back();
  const std::string text =
      fmt::format("{}", fmt::join(texts_of(node), key.name == "ocr_language" ? "+" : "; "));
  if (key.choices.empty()) {
    if (!text.empty()) field = text;
  } else if (std::ranges::count(key.choices, spelled_with('-', text)) > 0) {
    field = spelled_with('-', text);
  } else {
    fail(Fault::bad_setting, "must be one of {}, and is taken as {}", fmt::join(key.choices, ", "),
         field);
  }
}

/// A line that is misspelt, or is added at the end and so falls into a table, must still close the
/// book. "Access" with other words is a free field.
void take_stray_access(std::string_view key, const toml::node& node, Description& about) {
  if (const auto* table = node.as_table()) {
    for (const auto& [inner, value] : *table) {
      if (equal_ignoring_case(inner.str(), "access")) take_stray_access(inner.str(), value, about);
    }
    return;
  }
  const std::string word = to_lower(node.value_or(std::string_view()));
  if (word == "clickthrough" && about.is_open()) about.access = word;
  if (word == "login" || (key == "access" && word != "open" && word != "clickthrough"))
    about.access = "login";
}

void set(const std::string& name, const toml::node& node, Description& about) {
  const auto key = std::ranges::find(text_keys(), name, &TextKey::name);
  if (key != text_keys().end()) {
    set_text(*key, node, about);
  } else if (name == "author" || name == "authors") {
    about.authors = texts_of(node);
  } else if (name == "open_thumbnails") {
    about.open_thumbnails = 0;
    const Texts texts = texts_of(node);
    const std::int64_t pixels = texts.size() == 1 ? parse_integer(texts[0]).value_or(-1) : -1;
    if (pixels < 0) fail(Fault::bad_setting, "must be a number of pixels, and is taken as 0");
    about.open_thumbnails = pixels;
  } else if (take_stray_access(name, node, about); name != "metadata") {
    fail(Fault::bad_setting, "is not a key of book.toml; free fields go under [metadata]");
  } else if (const auto* table = node.as_table()) {
    for (const auto& [label, value] : in_order(*table)) {
      std::erase_if(about.metadata, [wanted = label->str()](const auto& entry) {
        return equal_ignoring_case(entry.first, wanted);
      });
      if (Texts texts = texts_of(*value); !texts.empty())
        about.metadata.emplace_back(label->str(), std::move(texts));
    }
  } else {
    fail(Fault::bad_setting, "must be a table, as [metadata] starts one");
  }
}

}  // namespace

std::vector<std::string> read_book_toml(std::string bytes, Description& about) {
  auto text = to_utf8_or_western(std::move(bytes));
  if (!text) fail(Fault::damaged_file, "it is not text in UTF-8, UTF-16 or Windows-1252");
  if (!contains(*text, "\n")) std::ranges::replace(*text, '\r', '\n');  // As old Macs end lines.
  toml::table table;
  try {
    table = toml::parse(*text);
  } catch (const toml::parse_error& error) {
    fail(Fault::damaged_file, "line {}: {}", error.source().begin.line, error.description());
  }
  std::vector<std::string> complaints;
  for (const auto& [key, value] : in_order(table)) {
    try {
      set(spelled_with('_', key->str()), *value, about);
    } catch (const Error& error) {
      complaints.push_back(
          fmt::format("line {}: {} {}", key->source().begin.line, key->str(), error.what()));
    }
  }
  return complaints;
}

}  // namespace platen::indexer
