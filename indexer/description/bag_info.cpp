#include <algorithm>

#include "indexer/description/catalogue_record.hpp"
#include "indexer/description/field_names.hpp"
#include "indexer/description/field_values.hpp"
#include "indexer/description/record_fields.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

void add_bag_tag(std::string_view tag, RecordFields& fields) {
  const std::size_t colon = tag.find(':');
  if (colon == std::string_view::npos) return;
  std::string label(trim(tag.substr(0, colon)));
  std::ranges::replace(label, '-', ' ');
  const std::string_view value = tag.substr(colon + 1);
  const std::string word = bare_name(label);
  const std::string_view name = field_named(label).name;
  if (word == "externaldescription") fields.add(store::field::summary, value);
  if (word == "externalidentifier") fields.add(store::field::identifier, value);
  if (word == "sourceorganization") fields.add(store::field::attribution, value);
  // A plain "Creator" or "Date" is as likely to be the bag's as the work's.
  const bool is_dublin_core = without_schema(label) != label;
  if (is_among(name, "title rights language") ||
      (is_dublin_core && is_among(name, "author date summary subject publisher identifier")))
    fields.add(name, value);
}

}  // namespace

DescriptionFields read_bag_info(std::string bytes) {
  std::string text = to_utf8_or_western(std::move(bytes)).value_or("");
  std::ranges::replace(text, '\r', '\n');
  RecordFields fields;
  std::string tag;
  for (const std::string_view line : split(text, '\n')) {
    if (line.starts_with(' ') || line.starts_with('\t')) {  // It continues the line above.
      tag.append(" ").append(trim(line));
    } else if (!line.empty()) {
      add_bag_tag(tag, fields);
      tag = line;
    }
  }
  add_bag_tag(tag, fields);
  return fields.take();
}

}  // namespace platen::indexer
