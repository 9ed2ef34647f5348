// A section of a METS file, or an Internet Archive item's _meta.xml.

#include "indexer/description/catalogue_record.hpp"

#include "indexer/description/archive_item.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  static_cast<void>(indexer::is_restricted_item(input));
  const indexer::XmlDocument document(input);
  for (const auto read : {indexer::read_descriptive_section, indexer::read_host_of,
                          indexer::read_administrative_section}) {
    for (const auto& field : read(document.root())) require(!field.values.empty());
  }
  require(indexer::read_archive_item(input).dpi >= 0);
}
