// The XMP, IPTC and Exif in an image file of any format.

#include "imaging/metadata/embedded.hpp"
#include "support/io/spool.hpp"
#include "support/text/unicode.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  imaging::EmbeddedMetadata found;
  try {
    found = imaging::read_embedded_metadata(Spool::holding(std::string(input)));
  } catch (const Error&) {
    require(false);  // Damaged metadata must never fail its image.
  }
  for (const auto& field :
       {found.title, found.creators, found.description, found.subjects, found.date, found.place,
        found.rights, found.rights_url, found.credit}) {
    require(field.standard.empty() == field.texts.empty());
    for (const iiif::Text& text : field.texts) require(!text.text.empty() && is_utf8(text.text));
  }
}
