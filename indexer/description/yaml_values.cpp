#include "indexer/description/yaml_values.hpp"

#include <memory>
#include <vector>

#include <yaml.h>

#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t deepest_yaml = 32;

/// YAML forbids tabs for indenting, but people type them.
std::string indented_with_spaces(std::string_view text) {
  std::string spaced;
  bool is_indenting = true;
  for (const char c : text) {
    spaced += is_indenting && c == '\t' ? std::string_view("    ") : std::string_view(&c, 1);
    is_indenting = c == '\n' || c == '\r' || (is_indenting && (c == ' ' || c == '\t'));
  }
  return spaced;
}

[[noreturn]] void refuse_yaml(const yaml_parser_t& parser) {
  if (parser.error == YAML_READER_ERROR)
    fail(Fault::damaged_file, "it has control characters: save it as plain text");
  // The parser may give up lines after the quotation mark or brace that was left open.
  const std::string_view context = parser.context == nullptr ? "" : parser.context;
  const bool is_left_open = parser.context != nullptr && !contains(context, "block");
  fail(Fault::damaged_file,
       "line {}: it is not valid YAML ({}): check the indenting, quotation marks and braces",
       (is_left_open ? parser.context_mark : parser.problem_mark).line + 1,
       parser.problem == nullptr ? "" : parser.problem);
}

/// Keeps track of the mappings and lists that the parser is in.
class YamlPath {
 public:
  void enter(bool is_mapping, std::int64_t line) {
    if (levels_.size() == deepest_yaml)
      fail(Fault::damaged_file, "line {}: it is nested more than {} deep", line, deepest_yaml);
    if (levels_.back() == Level::before_key) take_key("");
    levels_.push_back(is_mapping ? Level::before_key : Level::list);
  }

  void leave() {
    if (levels_.back() == Level::before_value) keys_.pop_back();
    levels_.pop_back();
    end_value();
  }

  void take(std::string_view text, std::int64_t line, const YamlVisitor& visit) {
    if (levels_.back() == Level::before_key) {
      take_key(text);
    } else {
      if (!text.empty()) visit(keys_, text, line);
      end_value();
    }
  }

 private:
  enum class Level { list, before_key, before_value };

  void take_key(std::string_view key) {
    keys_.emplace_back(key);
    levels_.back() = Level::before_value;
  }

  void end_value() {
    if (levels_.back() != Level::before_value) return;
    keys_.pop_back();
    levels_.back() = Level::before_key;
  }

  std::vector<Level> levels_{Level::list};
  std::vector<std::string> keys_;
};

}  // namespace

void each_yaml_value(std::string bytes, const YamlVisitor& visit) {
  if (bytes.size() > 4 << 20) fail(Fault::damaged_file, "it is larger than 4 MB: shorten it");
  const auto decoded = to_utf8_or_western(std::move(bytes));
  if (!decoded) fail(Fault::damaged_file, "it is not text in UTF-8, UTF-16 or Windows-1252");
  const std::string text = indented_with_spaces(*decoded);

  yaml_parser_t parser{};
  if (yaml_parser_initialize(&parser) == 0) throw std::bad_alloc();
  const std::unique_ptr<yaml_parser_t, void (*)(yaml_parser_t*)> owner(&parser, yaml_parser_delete);
  yaml_parser_set_input_string(&parser, reinterpret_cast<const unsigned char*>(text.data()),
                               text.size());
  for (YamlPath path;;) {
    yaml_event_t event{};
    if (yaml_parser_parse(&parser, &event) == 0) refuse_yaml(parser);
    const std::unique_ptr<yaml_event_t, void (*)(yaml_event_t*)> held(&event, yaml_event_delete);
    const auto line = static_cast<std::int64_t>(event.start_mark.line) + 1;
    switch (event.type) {
      case YAML_STREAM_END_EVENT: return;
      case YAML_MAPPING_START_EVENT: path.enter(true, line); break;
      case YAML_SEQUENCE_START_EVENT: path.enter(false, line); break;
      case YAML_MAPPING_END_EVENT:
      case YAML_SEQUENCE_END_EVENT: path.leave(); break;
      case YAML_ALIAS_EVENT: path.take("", line, visit); break;
      case YAML_SCALAR_EVENT:
        path.take(trim({reinterpret_cast<const char*>(event.data.scalar.value),
                        event.data.scalar.length}),
                  line, visit);
        break;
      default: break;
    }
  }
}

}  // namespace platen::indexer
