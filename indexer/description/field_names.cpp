#include "indexer/description/field_names.hpp"

#include <array>

#include "indexer/description/field_values.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

struct UsualNames {
  std::string_view name;
  std::string_view first_choices;  ///< Beside the name itself, and as `bare_name` spells them.
  std::string_view second_choices;
};

constexpr auto usual_names = std::to_array<UsualNames>({
    {store::field::title, "titel titre titulo titolo", ""},
    {store::field::author, "authors creator creators autor auteur autore verfasser urheber",
     "contributorauthor"},
    {store::field::date, "datum fecha datierung",
     "created datecreated creationdate issued dateissued publicationdate edtf edtfdate "
     "edtfdatecreated edtfdateissued datetaken"},
    {"year", "jahr annee", ""},
    {store::field::summary, "description beschreibung descripcion", "abstract descriptionabstract"},
    {store::field::subject, "subjects keyword keywords schlagwort schlagworter sujet", ""},
    {store::field::publisher, "verlag editeur", ""},
    {store::field::place, "ort lieu", "placeofpublication spatial coveragespatial"},
    {store::field::shelfmark, "callnumber callno classmark shelflocator signatur cote", ""},
    {store::field::volume, "vol", ""},
    {store::field::edition, "", ""},
    {store::field::doi, "identifierdoi", ""},
    {store::field::ark, "identifierark", ""},
    {store::field::identifier, "", "id objectid"},
    {store::field::language, "languages languageiso lang sprache langue", ""},
    {store::field::ocr_language, "", ""},
    {store::field::rights, "rightsstatement rightsuri license licence rechte lizenz", ""},
    {store::field::attribution, "", "credit creditline requiredstatement"},
    {store::field::viewing_direction, "", ""},
    {store::field::behaviour, "behavior", ""},
    {store::field::homepage, "", ""},
    {store::field::see_also, "", ""},
    {store::field::provider, "", ""},
    {store::field::nav_place, "", "coordinates"},
    {store::field::cover, "", ""},
    {"latitude", "lat", ""},
    {"longitude", "lon long lng", ""},
});

}  // namespace

std::string_view without_schema(std::string_view header) {
  for (const std::string_view schema : {"dcterms", "dct", "dc", "dublin core", "field"}) {
    if (header.size() > schema.size() + 1 &&
        equal_ignoring_case(header.substr(0, schema.size()), schema) &&
        contains(".:_ ", header.substr(schema.size(), 1)))
      return trim(header.substr(schema.size() + 1));
  }
  return header;
}

FieldName field_named(std::string_view header) {
  const std::string written = bare_name(without_schema(header));
  for (const auto& [name, first_choices, second_choices] : usual_names) {
    if (written == bare_name(name) || is_among(written, first_choices)) return {name};
    if (is_among(written, second_choices)) return {name, true};
  }
  return {};
}

}  // namespace platen::indexer
