#include "store/books/description.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace platen::store {
namespace {

constexpr auto usual_labels =
    std::to_array<std::pair<std::string_view, std::string_view>>({{field::date, "Date"},
                                                                  {field::subject, "Subject"},
                                                                  {field::publisher, "Publisher"},
                                                                  {field::place, "Place"},
                                                                  {field::shelfmark, "Shelfmark"},
                                                                  {field::volume, "Volume"},
                                                                  {field::edition, "Edition"}});

constexpr auto plain_members =
    std::to_array<std::pair<std::string_view, std::string Description::*>>(
        {{field::title, &Description::title},
         {field::doi, &Description::doi},
         {field::ark, &Description::ark},
         {field::identifier, &Description::identifier},
         {field::language, &Description::language},
         {field::ocr_language, &Description::ocr_language},
         {field::rights, &Description::rights},
         {field::attribution, &Description::attribution},
         {field::viewing_direction, &Description::viewing_direction}});

}  // namespace

std::string_view DescriptionField::detail(std::string_view key) const {
  const auto found = std::ranges::find(details, key, &decltype(details)::value_type::first);
  return found == details.end() ? std::string_view() : found->second;
}

std::vector<std::string> in_first_language(const iiif::Texts& texts) {
  std::vector<std::string> values;
  for (const auto& [language, text] : texts) {
    if (language == texts.front().language) values.push_back(text);
  }
  return values;
}

iiif::Texts metadata_label(const DescriptionField& given) {
  if (given.name.empty() || given.name == field::summary) return given.label;
  const auto* usual =
      std::ranges::find(usual_labels, given.name, &decltype(usual_labels)::value_type::first);
  // The year is listed by itself.
  const bool is_year = given.name == field::date && given.values.size() == 1 &&
                       given.values.front().text == given.detail("year");
  if (usual == usual_labels.end() || is_year) return {};
  return given.label.empty() ? iiif::Texts{{"", std::string(usual->second)}} : given.label;
}

Description Description::of(DescriptionFields fields) {
  Description about;
  for (const DescriptionField& given : fields) {
    std::vector<std::string> values = in_first_language(given.values);
    for (const auto& [name, member] : plain_members) {
      if (given.name == name)
        about.*member = fmt::to_string(fmt::join(values, name == field::ocr_language ? "+" : "; "));
    }
    if (given.name == field::author) about.authors = values;
    if (given.name == field::date) {
      about.year = given.detail("year");
      about.date = given.detail("edtf");
    }
    if (const iiif::Texts label = metadata_label(given); !label.empty() && !values.empty())
      about.metadata.emplace_back(label.front().text, std::move(values));
  }
  about.fields = std::move(fields);
  return about;
}

const DescriptionField* Description::find(std::string_view name) const {
  const auto found = std::ranges::find(fields, name, &DescriptionField::name);
  return found == fields.end() ? nullptr : &*found;
}

std::string Description::text(std::string_view name) const {
  const DescriptionField* found = find(name);
  return found == nullptr || found->values.empty() ? "" : found->values.front().text;
}

}  // namespace platen::store
