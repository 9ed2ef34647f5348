#include "store/presentation/descriptions.hpp"

#include <charconv>
#include <cmath>

#include "support/text/edtf.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

iiif::Texts without_language(const std::vector<std::string>& values) {
  iiif::Texts texts;
  for (const std::string& value : values) texts.push_back({"", value});
  return texts;
}

iiif::Texts label_or(const Description& about, std::string_view name, const std::string& usual) {
  const DescriptionField* given = about.find(name);
  return given == nullptr || given->label.empty() ? iiif::Texts{{"", usual}} : given->label;
}

std::vector<iiif::Description::Entry> metadata_of(const Description& about) {
  std::vector<iiif::Description::Entry> metadata;
  if (iiif::Texts authors = authors_of(about); !authors.empty())
    metadata.push_back({label_or(about, field::author, "Author"), std::move(authors)});
  for (const auto& [label, value] : {std::pair{"Year", about.year},
                                     {"Language", about.language},
                                     {"DOI", about.doi},
                                     {"ARK", about.ark}}) {
    if (!value.empty()) metadata.push_back({{{"", label}}, {{"", value}}});
  }
  for (auto& entry : labelled_fields_of(about)) metadata.push_back(std::move(entry));
  return metadata;
}

/// Empty for any other text, such as a "javascript:" URL, which a viewer would make a link of.
std::string http_url(std::string_view text) {
  const std::string scheme = to_lower(text.substr(0, text.find("://")));
  const bool is_http = contains(text, "://") && (scheme == "http" || scheme == "https");
  return is_http ? std::string(text) : "";
}

std::optional<double> degrees(std::string_view text, double most) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  const bool is_valid = error == std::errc() && end == text.end() && std::abs(value) <= most;
  return is_valid ? std::optional(value) : std::nullopt;
}

void add_repeated_field(iiif::Description& shown, const DescriptionField& given) {
  if (given.name == field::nav_place) {
    const auto latitude = degrees(given.detail("latitude"), 90);
    const auto longitude = degrees(given.detail("longitude"), 180);
    if (latitude && longitude) shown.points.push_back({given.values, *latitude, *longitude});
  }
  if (given.values.empty()) return;
  if (given.name == field::provider) {
    shown.providers.push_back(
        {given.values, http_url(given.detail("homepage")), http_url(given.detail("logo"))});
  }
  if (given.name != field::homepage && given.name != field::see_also) return;
  for (const iiif::Text& value : given.values) {
    if (http_url(value.text).empty()) continue;
    if (given.name == field::homepage) {
      // 3.0 requires a label.
      shown.homepages.push_back(
          {value.text, given.label.empty() ? shown.label : given.label, "text/html"});
    } else {
      shown.see_also.push_back({value.text, given.label, std::string(given.detail("format")),
                                std::string(given.detail("profile"))});
    }
  }
}

std::string first_day_of(const std::string& edtf) {
  const auto span = edtf.empty() ? std::nullopt : span_of(edtf);
  if (!span) return "";
  return span->earliest.empty() ? span->latest : span->earliest;
}

}  // namespace

iiif::Texts texts_of(const Description& about, std::string_view name, const std::string& plain) {
  iiif::Texts texts;
  for (const DescriptionField& given : about.fields) {
    if (given.name == name) texts.insert(texts.end(), given.values.begin(), given.values.end());
  }
  if (texts.empty() && !plain.empty()) texts = {{"", plain}};
  return texts;
}

iiif::Texts authors_of(const Description& about) {
  const iiif::Texts given = texts_of(about, field::author);
  return given.empty() ? without_language(about.authors) : given;
}

std::vector<iiif::Description::Entry> labelled_fields_of(const Description& about) {
  std::vector<iiif::Description::Entry> entries;
  for (const DescriptionField& given : about.fields) {
    if (iiif::Texts label = metadata_label(given); !label.empty() && !given.values.empty())
      entries.push_back({std::move(label), given.values});
  }
  if (!entries.empty()) return entries;
  for (const auto& [label, values] : about.metadata)
    entries.push_back({{{"", label}}, without_language(values)});
  return entries;
}

iiif::Description presented(const Description& about) {
  iiif::Description shown{.label = texts_of(about, field::title, about.title),
                          .summary = texts_of(about, field::summary),
                          .metadata = metadata_of(about),
                          .rights = texts_of(about, field::rights, about.rights),
                          .attribution = {label_or(about, field::attribution, "Attribution"),
                                          texts_of(about, field::attribution, about.attribution)},
                          .day = first_day_of(about.date)};
  if (shown.label.empty()) shown.label = {{}};
  for (const iiif::Text& word : texts_of(about, field::behaviour))
    shown.behaviour.push_back(to_lower(word.text));
  for (const DescriptionField& given : about.fields) add_repeated_field(shown, given);
  return shown;
}

}  // namespace platen::store
