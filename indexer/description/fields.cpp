#include "indexer/description/fields.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <unicode/stringoptions.h>
#include <unicode/unistr.h>

#include "support/text/edtf.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// The year in which an EDTF date starts; empty if that is not certain.
std::string first_year_of(std::string_view edtf) {
  const auto year = parse_integer(edtf.substr(0, edtf.starts_with('-') ? 5 : 4));
  return year ? std::to_string(*year) : "";
}

bool share_a_label(const iiif::Texts& some, const iiif::Texts& others) {
  return std::ranges::find_first_of(some, others, [](const iiif::Text& a, const iiif::Text& b) {
           return icu::UnicodeString::fromUTF8(a.text).caseCompare(
                      icu::UnicodeString::fromUTF8(b.text), U_FOLD_CASE_DEFAULT) == 0;
         }) != some.end();
}

}  // namespace

DescriptionField text_field(std::string_view name, std::string text) {
  return {.name = std::string(name), .values = {{"", std::move(text)}}};
}

DescriptionField date_field(std::string_view text) {
  DescriptionField date = text_field(store::field::date, std::string(trim(text)));
  if (const auto edtf = edtf_of(text)) {
    date.details.emplace_back("edtf", *edtf);
    if (std::string year = first_year_of(*edtf); !year.empty())
      date.details.emplace_back("year", std::move(year));
  }
  return date;
}

DescriptionFields fields_of_dated_name(std::string_view name) {
  const auto take_digits = [&](std::size_t count) {
    if (!name.empty() && contains("-_. ", name.substr(0, 1))) name.remove_prefix(1);
    const std::string_view digits = name.substr(0, count);
    name.remove_prefix(digits.size());
    return std::ranges::all_of(digits, is_digit) ? std::string(digits) : "?";
  };
  if (name.empty() || !is_digit(name.front()) || !is_digit(name.back())) return {};
  const std::string year = take_digits(4);
  const std::string month = take_digits(2);
  const std::string day = take_digits(2);
  const std::string date = fmt::format("{}-{}-{}", year, month, day);
  // A running number or a barcode may look like a day of a far year.
  if (!span_of(date) || year < "1400" || year > "2099") return {};
  DescriptionFields fields{date_field(date)};
  if (name.empty()) return fields;
  const std::int64_t edition = parse_integer(take_digits(2)).value_or(0);
  if (edition < 1 || !name.empty()) return {};
  fields.push_back(text_field(store::field::edition, std::to_string(edition)));
  return fields;
}

DescriptionFields with_origin(DescriptionFields fields, std::string_view origin) {
  for (DescriptionField& field : fields) field.origin = origin;
  return fields;
}

void add_missing(DescriptionFields& fields, const DescriptionFields& lesser) {
  const auto own = static_cast<std::ptrdiff_t>(fields.size());
  for (const DescriptionField& offered : lesser) {
    const auto has = [&](const auto& is_same) {
      return std::any_of(fields.begin(), fields.begin() + own, is_same);
    };
    if (!offered.name.empty() && has([&](const auto& field) { return field.name == offered.name; }))
      continue;
    const iiif::Texts label = store::metadata_label(offered);
    if (label.empty() || !has([&](const auto& field) {
          return share_a_label(store::metadata_label(field), label);
        })) {
      fields.push_back(offered);
    } else if (const std::string_view year = offered.detail("year"); !year.empty()) {
      // A free field "Date" replaces the date's text, but the book keeps its year.
      fields.emplace_back(offered).values = {{"", std::string(year)}};
    }
  }
}

}  // namespace platen::indexer
