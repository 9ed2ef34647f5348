#include "imaging/metadata/xmp.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include <exempi/xmpconsts.h>

#include "imaging/metadata/values.hpp"
#include "imaging/metadata/xmp_document.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::metadata {
namespace {

/// False for x-default, and for whatever else names no language.
bool names_a_language(std::string_view tag) {
  return tag.size() >= 2 && tag.size() <= 35 && tag[1] != '-' &&
         std::ranges::all_of(tag, [](char c) { return is_alphanumeric(c) || c == '-'; });
}

/// Gives an empty field a property's values. The default among languages comes first, with the
/// language of the alternative that it repeats.
void offer(EmbeddedValue& field, iiif::Texts texts) {
  if (!field.texts.empty()) return;
  std::ranges::stable_partition(texts, [](const auto& t) { return t.language == "x-default"; });
  for (const iiif::Text& text : texts) {
    const auto tagged = std::ranges::find_if(texts, [&](const iiif::Text& other) {
      return names_a_language(other.language) &&
             (&other == &text || (text.language == "x-default" && other.text == text.text));
    });
    add_text(field, text.text, tagged == texts.end() ? "" : tagged->language);
  }
}

std::string date_in(const XmpDocument& xmp) {
  // Some programs copy the time of scanning or saving into dc:date.
  std::string general = xmp.value(NS_DC, "date");
  for (const char* name : {"CreateDate", "ModifyDate", "MetadataDate"}) {
    if (iso_date(general) == iso_date(xmp.value(NS_XAP, name))) general.clear();
  }
  for (const std::string& text :
       {xmp.value(NS_PHOTOSHOP, "DateCreated"), general, xmp.value(NS_EXIF, "DateTimeOriginal")}) {
    if (std::string date = iso_date(text); !date.empty()) return date;
  }
  return {};
}

/// XMP writes "52,23.9N" or "52,23,54N".
std::optional<double> angle_in(std::string_view text) {
  text = trim(text);
  if (text.empty()) return std::nullopt;
  std::vector<double> parts;
  for (const std::string_view part : split(text.substr(0, text.size() - 1), ',')) {
    const auto [end, error] = std::from_chars(part.begin(), part.end(), parts.emplace_back());
    if (error != std::errc{} || end != part.end()) return std::nullopt;
  }
  return angle_of(parts, text.back());
}

}  // namespace

EmbeddedMetadata read_xmp(std::string_view packet) {
  const XmpDocument xmp(packet);
  EmbeddedMetadata found;
  offer(found.title, xmp.values(NS_DC, "title"));
  offer(found.title, xmp.values(NS_PHOTOSHOP, "Headline"));
  offer(found.creators, xmp.values(NS_DC, "creator"));
  offer(found.description, xmp.values(NS_DC, "description"));
  offer(found.subjects, xmp.values(NS_DC, "subject"));
  offer(found.rights, xmp.values(NS_DC, "rights"));
  offer(found.rights, xmp.values(NS_XAP_RIGHTS, "UsageTerms"));
  offer(found.credit, xmp.values(NS_PHOTOSHOP, "Credit"));
  add_text(found.date, date_in(xmp));
  add_place(found.place,
            std::array{xmp.value(NS_IPTC4XMP, "Location"), xmp.value(NS_PHOTOSHOP, "City"),
                       xmp.value(NS_PHOTOSHOP, "State"), xmp.value(NS_PHOTOSHOP, "Country")});
  offer(found.place, xmp.values(NS_DC, "coverage"));
  for (const std::string& text :
       {xmp.value(NS_CC, "license"), xmp.value(NS_XAP_RIGHTS, "WebStatement")}) {
    const std::string url = clean_text(text);
    if ((url.starts_with("http://") || url.starts_with("https://")) &&
        url.find_first_of(" \n") == std::string::npos) {
      offer(found.rights_url, {{"", url}});
    }
  }
  found.position = position_of(angle_in(xmp.value(NS_EXIF, "GPSLatitude")),
                               angle_in(xmp.value(NS_EXIF, "GPSLongitude")));
  return found;
}

}  // namespace platen::imaging::metadata
