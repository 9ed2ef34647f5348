#include "indexer/description/toml_file.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "indexer/description/field_values.hpp"
#include "indexer/description/toml_syntax.hpp"
#include "indexer/description/toml_values.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr int deepest_contents = 10;
constexpr std::size_t most_free_fields = 1000;

class TomlReading {
 public:
  explicit TomlReading(const toml::table& table) {
    values_.each_entry(table, [&](auto key, const toml::node& value) { take(key, value); });
    if (!year_.empty()) set_year(file_.fields, year_);
    file_.complaints = values_.complaints();
  }

  TomlFile& file() { return file_; }

 private:
  /// The strictest access that the file states counts.
  void state_access(std::string_view access) {
    if (file_.access != "login" && (access != "open" || file_.access.empty()))
      file_.access = access;
  }

  /// A line that is misspelt, or is added at the end and so falls into a table, must still close
  /// the book. "Access" with other words is a free field.
  void take_stray_access(std::string_view key, const toml::node& node, bool is_any_key) {
    if (const auto* table = node.as_table()) {
      for (const auto& [inner, value] : *table) take_stray_access(inner.str(), value, false);
      return;
    }
    if (const auto* list = node.as_array()) {
      for (const toml::node& item : *list) take_stray_access("", item, false);
    }
    if (!is_any_key && nearest_among(key, "access").empty()) return;
    const std::string word = bare_name(node.value_or(std::string_view()));
    if (word == "clickthrough") state_access(word);
    if (word == "login" || (key == "access" && word != "open" && word != "clickthrough"))
      state_access("login");
  }

  void take(std::string_view key, const toml::node& node) {
    const std::string_view name = toml_key_named(key);
    take_stray_access(name == "access" ? "" : key, node, name.empty());
    if (name.empty()) {
      const std::string_view near = nearest_among(key, toml_keys);
      fail(
          Fault::bad_setting, "is not a key of book.toml; {}",
          near.empty() ? "free fields go under [metadata]" : fmt::format("did you mean {}?", near));
    }
    const auto [first, is_new] = spellings_.emplace(name, key);
    if (!is_new) std::erase_if(file_.fields, [&](const auto& field) { return field.name == name; });
    take_known(name, node);
    if (!is_new) fail(Fault::bad_setting, "is given twice, also as {}: remove one", first->second);
  }

  void take_known(std::string_view name, const toml::node& node) {
    if (name == "access") {
      take_access(node);
    } else if (name == "open_thumbnails") {
      file_.open_thumbnails = 0;
      const std::int64_t pixels = parse_integer(TomlValues::plain_text(node)).value_or(-1);
      if (pixels < 0) fail(Fault::bad_setting, "must be a number of pixels, and is taken as 0");
      file_.open_thumbnails = pixels;
    } else if (name == "objects") {
      file_.objects = one_of(TomlValues::plain_text(node), "files pages");
    } else if (name == "camera_position") {
      file_.shows_camera_position = false;
      const auto is_shown = yes_or_no(TomlValues::plain_text(node));
      if (!is_shown) fail(Fault::bad_setting, "must be true or false, and is taken as false");
      file_.shows_camera_position = is_shown;
    } else if (name == "year") {
      year_ = TomlValues::plain_text(node);
    } else if (name == "contents") {
      take_contents(node, 0);
    } else if (name == "metadata") {
      take_metadata(node);
    } else {
      take_field(name, node);
    }
  }

  void take_access(const toml::node& node) {
    try {
      state_access(one_of(TomlValues::plain_text(node), "open clickthrough login"));
    } catch (const Error& error) {
      state_access("login");
      fail(Fault::bad_setting, "{}, and is taken as login", error.what());
    }
  }

  void take_field(std::string_view name, const toml::node& node) {
    DescriptionFields fields;
    try {
      fields = values_.named_fields(name, node);
    } catch (const Error& error) {
      if (name != store::field::viewing_direction) throw;
      file_.fields.push_back(text_field(name, "left-to-right"));
      fail(Fault::bad_setting, "{}, and is taken as left-to-right", error.what());
    }
    // An empty list, or an empty author, keeps out what a lesser source says.
    if (fields.empty() && (name == store::field::author || node.is_array()) &&
        !is_among(name, "title date"))
      fields.push_back({.name = std::string(name)});
    file_.fields.insert(file_.fields.end(), fields.begin(), fields.end());
    if (name != store::field::date || fields.empty()) return;
    if (const std::string_view complaint = complaint_about_date(fields.front()); !complaint.empty())
      fail(Fault::bad_setting, "{}", complaint);
  }

  void take_metadata(const toml::node& node) {
    const auto* table = node.as_table();
    if (!table) fail(Fault::bad_setting, "must be a table, as [metadata] starts one");
    if (table->size() > most_free_fields)
      fail(Fault::bad_setting, "has more than {} fields: remove some", most_free_fields);
    values_.each_entry(*table, [&](std::string_view label, const toml::node& value) {
      DescriptionField field = values_.free_field(label, value);
      std::erase_if(file_.fields, [&](const DescriptionField& earlier) {
        return earlier.name.empty() && equal_ignoring_case(earlier.label.front().text, label);
      });
      file_.fields.push_back(std::move(field));
    });
  }

  void take_contents(const toml::node& node, int depth) {
    if (depth >= deepest_contents)
      fail(Fault::bad_setting, "is nested more than {} deep", deepest_contents);
    const auto* list = node.as_array();
    if (node.is_table()) {
      take_contents_entry(*node.as_table(), depth);
    } else if (list && (list->empty() || list->is_array_of_tables())) {
      for (const toml::node& item : *list) take_contents_entry(*item.as_table(), depth);
    } else {
      fail(Fault::bad_setting, "must be tables with a title and a page, each after [[contents]]");
    }
  }

  void take_contents_entry(const toml::table& table, int depth) {
    const std::size_t place = file_.contents.size();
    file_.contents.push_back({.depth = depth, .line = table.source().begin.line});
    values_.each_entry(table, [&](std::string_view written, const toml::node& value) {
      const std::string key = bare_name(written);
      if (key == "title") {
        file_.contents[place].title = values_.texts_in(value);
      } else if (key == "page") {
        file_.contents[place].page = TomlValues::plain_text(value);
      } else if (key == "lastpage") {
        file_.contents[place].last_page = TomlValues::plain_text(value);
      } else if (key == "contents") {
        take_contents(value, depth + 1);
      } else {
        TomlValues::refuse_inner_key(written, "one of title, page, last_page");
      }
    });
    const auto entry = file_.contents.begin() + static_cast<std::ptrdiff_t>(place);
    // A part starts where its first chapter does.
    if (entry->page.empty() && entry + 1 != file_.contents.end()) entry->page = entry[1].page;
    if (!entry->title.empty() && !entry->page.empty()) return;
    values_.complain(entry->line, fmt::format("contents lacks its {}, and the entry is left out",
                                              entry->title.empty() ? "title" : "page"));
    for (auto inner = file_.contents.erase(entry); inner != file_.contents.end(); ++inner)
      --inner->depth;
  }

  TomlFile file_;
  TomlValues values_;
  std::string year_;
  std::map<std::string_view, std::string_view> spellings_;  ///< Of the keys that were met.
};

}  // namespace

TomlFile read_toml_file(std::string bytes) {
  return std::move(TomlReading(parse_toml(std::move(bytes))).file());
}

}  // namespace platen::indexer
