#include "imaging/metadata/exif.hpp"

#include <libexif/exif-tag.h>

#include "imaging/metadata/tags.hpp"
#include "imaging/metadata/values.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::metadata {
namespace {

/// Windows writes its own tags in UTF-16.
std::string windows_text(const Tags& tags, int tag) {
  return to_utf8("\xff\xfe" + tags.bytes(tag)).value_or("");
}

void add_list(EmbeddedValue& field, std::string_view list) {
  for (const std::string_view item : split(list.substr(0, list.find('\0')), ';'))
    add_text(field, item);
}

void read_main_tags(const Tags& tags, EmbeddedMetadata& found) {
  add_text(found.title, windows_text(tags, EXIF_TAG_XP_TITLE));
  add_list(found.subjects, windows_text(tags, EXIF_TAG_XP_KEYWORDS));
  add_list(found.creators, windows_text(tags, EXIF_TAG_XP_AUTHOR));
  if (found.creators.texts.empty()) add_list(found.creators, tags.bytes(EXIF_TAG_ARTIST));
  add_text(found.description, windows_text(tags, EXIF_TAG_XP_COMMENT));
  if (found.description.texts.empty())
    add_text(found.description, tags.bytes(EXIF_TAG_IMAGE_DESCRIPTION));
  // The photographer's copyright may be followed by the editor's.
  const std::string copyright = tags.bytes(EXIF_TAG_COPYRIGHT);
  add_text(found.rights, copyright);
  if (const std::size_t end = copyright.find('\0'); end != std::string::npos)
    add_text(found.rights, std::string_view(copyright).substr(end + 1));
}

/// Scanners and their programs sign with their name, or with that and a version, in any field.
void drop_names_of_equipment(const Tags& tags, EmbeddedMetadata& found) {
  for (const int tag : {EXIF_TAG_MODEL, EXIF_TAG_SOFTWARE}) {
    const std::string equipment = without_controls(tags.bytes(tag));
    const auto names_it = [&](const iiif::Text& value) {
      const auto words = split(value.text, ' ');
      const bool has_version =
          words.size() > 1 && contains(trim(words[1], "."), ".") && is_digit(words[1].front());
      return value.text == equipment || (has_version && contains(equipment, words[0]));
    };
    for (EmbeddedValue* field : {&found.creators, &found.description, &found.rights})
      std::erase_if(field->texts, names_it);
  }
}

void read_date(const Tags& exif, EmbeddedMetadata& found) {
  const std::string original = exif.bytes(EXIF_TAG_DATE_TIME_ORIGINAL);
  const std::string source = exif.bytes(EXIF_TAG_FILE_SOURCE);
  const bool is_time_of_scanning = (source == "\x01" || source == "\x02") &&
                                   original == exif.bytes(EXIF_TAG_DATE_TIME_DIGITIZED);
  if (!is_time_of_scanning) add_text(found.date, iso_date(original));
}

void read_position(const Tags& gps, EmbeddedMetadata& found) {
  const auto angle = [&](int tag, int hemisphere_tag) {
    return angle_of(gps.fractions(tag), (gps.bytes(hemisphere_tag) + ' ').front());
  };
  found.position = position_of(angle(EXIF_TAG_GPS_LATITUDE, EXIF_TAG_GPS_LATITUDE_REF),
                               angle(EXIF_TAG_GPS_LONGITUDE, EXIF_TAG_GPS_LONGITUDE_REF));
}

}  // namespace

EmbeddedMetadata read_exif(const ByteSource& tiff) {
  EmbeddedMetadata found;
  ignoring_damage([&] {
    const Tags tags(tiff);
    read_main_tags(tags, found);
    drop_names_of_equipment(tags, found);
    ignoring_damage([&] {
      if (const auto exif = tags.directory(EXIF_TAG_EXIF_IFD_POINTER)) read_date(*exif, found);
    });
    if (const auto gps = tags.directory(EXIF_TAG_GPS_INFO_IFD_POINTER)) read_position(*gps, found);
  });
  return found;
}

}  // namespace platen::imaging::metadata
