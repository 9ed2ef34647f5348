#include "indexer/description/sheet_fields.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "indexer/description/field_values.hpp"
#include "indexer/description/language_tags.hpp"
#include "indexer/description/record_fields.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

using ColumnGroup = SheetColumns::Group;

std::string_view separators_in(std::string_view name) {
  if (name == store::field::language) return ";|,";
  if (is_among(name, "author subject ocr_language")) return ";|";
  return is_among(name, "homepage see_also nav_place provider") ? "|" : "";
}

iiif::Texts values_of_group(const SheetColumns& columns, const ColumnGroup& group,
                            SheetCells cells) {
  iiif::Texts values;
  const std::string_view separators = separators_in(group.name);
  for (const auto& [place, language] : group.columns) {
    std::string_view rest = cell_at(cells, place);
    if (std::ranges::count(columns.access, place) > 0 && !StatedAccess::of(rest).access.empty())
      continue;
    while (!rest.empty()) {
      const std::size_t end = std::ranges::find_first_of(rest, separators) - rest.begin();
      std::string text(trim(rest.substr(0, end)));
      rest.remove_prefix(std::min(end + 1, rest.size()));
      std::erase(text, '\r');
      if (group.name == store::field::language) {
        if (std::string tag = language_tag_of(text); !tag.empty()) text = std::move(tag);
      }
      if (!text.empty()) values.push_back({language, std::move(text)});
    }
  }
  return values;
}

std::string_view first_cell_of(const SheetColumns& columns, std::string_view name,
                               SheetCells cells) {
  const auto group = std::ranges::find(columns.groups, name, &ColumnGroup::name);
  return group == columns.groups.end() ? "" : cell_at(cells, group->columns.front().place);
}

/// Throws Fault::bad_setting.
DescriptionFields fields_of_group(const SheetColumns& columns, const ColumnGroup& group,
                                  SheetCells cells) {
  if (group.name == "longitude" || group.name == "year") return {};
  if (group.name == "latitude") {
    const std::string_view latitude = first_cell_of(columns, "latitude", cells);
    const std::string_view longitude = first_cell_of(columns, "longitude", cells);
    if (latitude.empty() && longitude.empty()) return {};
    return {point_field(latitude, longitude)};
  }
  DescriptionFields fields = checked_fields(group.name, values_of_group(columns, group, cells));
  if (fields.empty()) return fields;
  DescriptionField& field = fields.front();
  if (group.name.empty()) field.label = {{"", group.header}};
  if (group.day_order != DayOrder::unknown) {
    if (const auto edtf = edtf_of(field.values.front().text, group.day_order))
      field.details = date_field(*edtf).details;
  }
  return fields;
}

std::string_view complaint_about_cell(const ColumnGroup& group, const DescriptionField& date) {
  const std::string& text = date.values.front().text;
  const std::string_view edtf = date.detail("edtf");
  const bool is_ambiguous = group.day_order == DayOrder::unknown && !edtf.empty() &&
                            !contains(edtf, "-") && edtf != text &&
                            edtf_of(text, DayOrder::day_first) != edtf;
  if (!is_ambiguous) return complaint_about_date(date);
  return "may have the day or the month first, so only its year counts; write it like 1914-08-01";
}

}  // namespace

DescriptionFields fields_of_cells(const SheetColumns& columns, SheetCells cells) {
  DescriptionFields fields;
  for (const ColumnGroup& group : columns.groups) {
    try {
      std::ranges::move(fields_of_group(columns, group, cells), std::back_inserter(fields));
    } catch (const Error&) {
      continue;  // `check_cells` reports it.
    }
  }
  if (const std::string_view year = first_cell_of(columns, "year", cells); !year.empty())
    set_year(fields, std::string(year));
  keep_rights_address(fields);
  return fields;
}

void check_cells(const SheetColumns& columns, SheetCells cells,
                 const std::function<void(const std::string&)>& complain) {
  for (const ColumnGroup& group : columns.groups) {
    if (!is_among(group.name,
                  "date latitude nav_place homepage see_also behaviour viewing_direction"))
      continue;
    std::string complaint;
    try {
      const DescriptionFields fields = fields_of_group(columns, group, cells);
      if (group.name == store::field::date && !fields.empty())
        complaint = complaint_about_cell(group, fields.front());
    } catch (const Error& error) {
      complaint = error.what();
    }
    if (!complaint.empty()) complain(fmt::format("{} {}", printable(group.header), complaint));
  }
}

StatedAccess StatedAccess::of(std::string_view cell) {
  constexpr std::string_view closing = "login restricted closed private";
  const std::string word = bare_name(cell);
  if (word.empty()) return {};
  if (is_among(word, "open public openaccess unrestricted")) return {"open"};
  if (word == "clickthrough") return {"clickthrough"};
  if (is_among(word, closing)) return {"login"};
  // "Restricted until 2030" and "login required" are meant to close, too.
  const std::vector<std::string> terms = search_terms(cell);
  const bool is_near = !nearest_among(word, closing).empty() ||
                       !nearest_among(word, "clickthrough").empty() ||
                       (!terms.empty() && is_among(terms.front(), closing));
  return is_near ? StatedAccess{"login", true} : StatedAccess{};
}

}  // namespace platen::indexer
