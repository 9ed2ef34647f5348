#include "indexer/description/sheet_columns.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "indexer/description/field_names.hpp"
#include "indexer/description/field_values.hpp"
#include "indexer/description/language_tags.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// The headers of the key column, the best first.
constexpr std::array<std::string_view, 4> key_headers{
    "file filename files filepath objectlocation parts datei dateiname fichier",
    "path relativepath pfad", "folder foldername directory ordner dossier",
    "image imagefile imagename imagefilename"};

struct ReadHeader {
  std::string_view text;  ///< Without its language.
  std::string language;
  bool is_in_parentheses = false;
  FieldName field;
};

/// "title@de", "title[de]" or "title (de)".
ReadHeader read_header(std::string_view header) {
  const std::size_t mark = header.find_last_of("@[(");
  if (mark != std::string_view::npos && mark > 0) {
    const std::string_view text = trim(header.substr(0, mark));
    const std::string_view code = trim(header.substr(mark + 1), " ])");
    if (std::string tag = known_language_tag(code); !tag.empty() || code.empty())
      return {text, std::move(tag), header[mark] == '(', field_named(text)};
  }
  return {.text = header, .field = field_named(header)};
}

bool is_access_header(std::string_view header) {
  const std::string name = bare_name(without_schema(header));
  return is_among(name, "accessrights zugang zugriff") || !nearest_among(name, "access").empty();
}

std::vector<ReadHeader> read_headers(const std::vector<std::string>& headers) {
  std::vector<ReadHeader> read;
  std::set<std::string> languages;
  std::set<std::string_view> best_named;
  for (const std::string& header : headers) {
    const ReadHeader& one = read.emplace_back(read_header(header));
    if (!one.field.name.empty()) languages.insert(one.language);
    if (!one.field.is_second_choice) best_named.insert(one.field.name);
  }
  const bool has_point = best_named.contains("latitude") && best_named.contains("longitude");
  std::set<std::pair<std::string_view, std::string>> chosen;
  for (std::size_t place = 0; place < read.size(); ++place) {
    ReadHeader& one = read[place];
    // "Weight (kg)" is not in Kongo.
    if (one.is_in_parentheses && !languages.contains(one.language)) one = {.text = headers[place]};
    const std::string_view name = one.field.name;
    if ((one.field.is_second_choice &&
         (best_named.contains(name) || !chosen.emplace(name, one.language).second)) ||
        (!has_point && is_among(name, "latitude longitude")))
      one.field = {};
  }
  return read;
}

void find_keys(SheetColumns& columns, const std::vector<ReadHeader>& read) {
  for (const std::string_view names : key_headers) {
    // "Image" is as likely to be a description, where a better header is there.
    if (names == key_headers.back() && !columns.keys.empty()) break;
    const bool may_be_folder = !columns.keys.empty();
    for (std::size_t place = 0; place < read.size(); ++place) {
      if (!is_among(bare_name(without_schema(read[place].text)), names)) continue;
      columns.keys.push_back(place);
      if (may_be_folder) columns.folders.push_back(place);
    }
  }
  if (!columns.keys.empty()) return;
  const auto identifier = std::ranges::find(read, store::field::identifier,
                                            [](const auto& header) { return header.field.name; });
  columns.keys.push_back(identifier == read.end() ? 0 : identifier - read.begin());
}

}  // namespace

SheetColumns SheetColumns::of(std::vector<std::string> headers) {
  SheetColumns columns{std::move(headers)};
  const std::vector<ReadHeader> read = read_headers(columns.headers);
  find_keys(columns, read);
  for (std::size_t place = 0; place < read.size(); ++place) {
    const ReadHeader& header = read[place];
    if (is_access_header(header.text)) columns.access.push_back(place);
    const bool is_only_key = header.field.name.empty() &&
                             std::ranges::count(columns.keys, place) > 0 &&
                             std::ranges::count(columns.folders, place) == 0;
    if (header.text.empty() || is_only_key || is_setting(header.text)) continue;
    auto group = std::ranges::find_if(columns.groups, [&](const Group& other) {
      return other.name == header.field.name &&
             (!other.name.empty() || equal_ignoring_case(other.header, header.text));
    });
    if (group == columns.groups.end())
      group = columns.groups.insert(group, {header.field.name, std::string(header.text)});
    group->columns.push_back({place, header.language});
  }
  return columns;
}

bool SheetColumns::is_setting(std::string_view header) {
  return is_among(bare_name(header), "openthumbnails cameraposition");
}

bool SheetColumns::is_known_header(std::string_view header) {
  const std::string name = bare_name(header);
  return name == "access" || !read_header(header).field.name.empty() ||
         std::ranges::any_of(key_headers, [&](auto names) { return is_among(name, names); });
}

}  // namespace platen::indexer
