#include "indexer/description/field_values.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/text/distance.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

/// Those of IIIF Presentation 3.0 that a manifest or a collection may have.
constexpr std::string_view iiif_behaviours =
    "paged individuals continuous unordered multi-part together auto-advance no-auto-advance "
    "repeat no-repeat";

std::string checked_degrees(std::string_view written, std::string_view name, int limit) {
  std::string text(trim(written, " \t+"));
  std::ranges::replace(text, ',', '.');
  double degrees = NAN;
  const char* const end = text.data() + text.size();
  if (std::from_chars(text.data(), end, degrees).ptr != end || !(std::abs(degrees) <= limit)) {
    fail(Fault::bad_setting, "must have a {} in degrees from -{} to {}, such as 48.85", name, limit,
         limit);
  }
  return fmt::format("{}", degrees);
}

DescriptionField point_in(std::string_view text) {
  const auto parts = split(text, contains(text, ";") ? ';' : ',');
  if (parts.size() != 2)
    fail(Fault::bad_setting, "must be a latitude and a longitude, such as \"48.85, 2.35\"");
  return point_field(parts[0], parts[1]);
}

iiif::Texts checked_behaviours(const iiif::Texts& written) {
  iiif::Texts words;
  for (iiif::Text value : written) {
    std::ranges::replace_if(value.text, [](char c) { return c == ';' || c == '|'; }, ',');
    for (const std::string_view word : split(value.text, ','))
      words.push_back({"", std::string(one_of(word, iiif_behaviours))});
  }
  for (const char* rivals : {"paged individuals continuous unordered", "multi-part together",
                             "auto-advance no-auto-advance", "repeat no-repeat"}) {
    if (std::ranges::count_if(words, [&](auto& word) { return is_among(word.text, rivals); }) > 1)
      fail(Fault::bad_setting, "may have only one of {}", fmt::join(split(rivals, ' '), ", "));
  }
  return words;
}

DescriptionField checked_field(std::string_view name, iiif::Texts values) {
  namespace field = store::field;
  DescriptionField made{.name = std::string(name)};
  const std::string& first = values.front().text;
  if (name == field::viewing_direction) {
    const std::string_view direction = one_of(
        values.size() == 1 ? first : "", "right-to-left top-to-bottom bottom-to-top left-to-right");
    return text_field(name, std::string(direction));
  }
  if (name == field::date) {
    for (const iiif::Text& value : values) {
      if (made.details.empty()) made.details = date_field(value.text).details;
    }
  } else if (name == field::volume && parse_integer(first)) {
    made.details.emplace_back("order", std::to_string(parse_integer(first).value_or(0)));
  } else if (name == field::behaviour) {
    values = checked_behaviours(values);
  }
  made.values = std::move(values);
  return made;
}

}  // namespace

std::string bare_name(std::string_view written) {
  if (!is_ascii(written)) return fmt::to_string(fmt::join(search_terms(written), ""));
  std::string name = to_lower(written);
  std::erase_if(name, [](char c) { return !is_alphanumeric(c); });
  return name;
}

bool is_among(std::string_view word, std::string_view list) {
  if (word.empty() || contains(word, " ")) return false;
  for (std::size_t at = 0; (at = list.find(word, at)) != std::string_view::npos; ++at) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

std::string_view nearest_among(std::string_view written, std::string_view list) {
  const std::u32string letters = letters_of(bare_name(written.substr(0, 100)));
  std::string_view nearest;
  std::int64_t least = 3;
  for (const std::string_view word : split(list, ' ')) {
    const std::u32string wanted = letters_of(bare_name(word));
    // Two letters that have changed places are one slip.
    const std::int64_t slips = edit_distance(letters, wanted);
    const bool is_near =
        slips < 2 || wanted.size() > 7 || std::ranges::is_permutation(letters, wanted);
    if (is_near && slips < least) {
      least = slips;
      nearest = word;
    }
  }
  return nearest;
}

std::string_view one_of(std::string_view written, std::string_view choices) {
  const std::vector<std::string_view> words = split(choices, ' ');
  const auto found = std::ranges::find(words, bare_name(written), bare_name);
  if (found == words.end()) fail(Fault::bad_setting, "must be one of {}", fmt::join(words, ", "));
  return *found;
}

std::optional<bool> yes_or_no(std::string_view written) {
  const std::string word = bare_name(written);
  if (is_among(word, "yes y x true t 1 ja j oui si wahr vrai")) return true;
  if (is_among(word, "no n false f 0 nein nee non falsch faux")) return false;
  return std::nullopt;
}

bool is_web_address(std::string_view text) {
  const std::string start = to_lower(text.substr(0, 9));
  const bool has_host = (start.starts_with("http://") && start.size() > 7 && start[7] != '/') ||
                        (start.starts_with("https://") && start.size() > 8 && start[8] != '/');
  return has_host && std::ranges::none_of(text, [](unsigned char c) {
           return c <= ' ' || c == '"' || c == '<' || c == '>';
         });
}

std::string checked_web_address(std::string text) {
  if (!is_web_address(text))
    fail(Fault::bad_setting, "must be a URL that starts with http:// or https://, without spaces");
  return text;
}

DescriptionField point_field(std::string_view latitude, std::string_view longitude) {
  std::string north = checked_degrees(latitude, "latitude", 90);
  std::string east = checked_degrees(longitude, "longitude", 180);
  return {.name = std::string(store::field::nav_place),
          .details = {{"latitude", std::move(north)}, {"longitude", std::move(east)}}};
}

DescriptionFields checked_fields(std::string_view name, iiif::Texts values) {
  namespace field = store::field;
  DescriptionFields fields;
  if (name == field::homepage || name == field::see_also) {
    for (iiif::Text& link : values)
      fields.push_back(text_field(name, checked_web_address(std::move(link.text))));
  } else if (name == field::nav_place) {
    for (const iiif::Text& point : values) fields.push_back(point_in(point.text));
  } else if (name == field::provider && store::in_first_language(values).size() == values.size()) {
    for (iiif::Text& one : values) fields.push_back({std::string(name), {}, {std::move(one)}});
  } else if (!values.empty()) {
    fields.push_back(checked_field(name, std::move(values)));
  }
  return fields;
}

std::string_view complaint_about_date(const DescriptionField& date) {
  if (date.values.empty() || !date.detail("edtf").empty()) return "";
  const std::string word = bare_name(date.values.front().text);
  if (word.empty() || is_among(word,
                               "nd na nodate undated notdated unknown dateunknown oj od ohnejahr "
                               "ohnedatum undatiert unbekannt sd sa sansdate sf sinfecha zj"))
    return "";
  return "is not understood as a date, and is kept as text; write it like 1914-08-01, 1914/1918 or "
         "c. 1850";
}

void set_year(DescriptionFields& fields, const std::string& year) {
  auto date = std::ranges::find(fields, store::field::date, &DescriptionField::name);
  if (date == fields.end()) date = fields.insert(date, date_field(year));
  if (date->detail("edtf").empty()) date->details = date_field(year).details;
  std::erase_if(date->details, [](const auto& detail) { return detail.first == "year"; });
  date->details.emplace_back("year", year);
}

}  // namespace platen::indexer
