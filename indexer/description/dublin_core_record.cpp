#include "indexer/description/field_names.hpp"
#include "indexer/description/field_values.hpp"
#include "indexer/description/record_formats.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {

void add_dublin_core(const XmlElement& record, RecordFields& fields) {
  const std::vector<XmlElement> elements = record.children();
  for (const XmlElement& element : elements) {
    const std::string term = to_lower(element.name());
    if (is_among(term,
                 "title creator date description subject publisher identifier language "
                 "rights license")) {
      const std::string resource = element.attribute("resource");
      fields.add(field_named(term).name, element.text().empty() ? resource : element.text(),
                 stated_language(element));
    } else if (is_among(term,
                        "contributor type format source relation coverage provenance extent "
                        "medium temporal")) {
      fields.add_free(to_upper(term.substr(0, 1)) + term.substr(1), element.text(),
                      stated_language(element));
    }
  }
  // A date that is there already stays.
  for (const XmlElement& element : elements) {
    if (is_among(to_lower(element.name()), "created issued abstract spatial"))
      fields.add(field_named(element.name()).name, element.text(), stated_language(element));
  }
}

}  // namespace platen::indexer
