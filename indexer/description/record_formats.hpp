#pragma once

#include "indexer/description/record_fields.hpp"
#include "indexer/description/xml.hpp"

// One reader for each format of descriptive records. Each takes the element that holds the values.
namespace platen::indexer {

void add_mods(const XmlElement& record, RecordFields& fields);
void add_dublin_core(const XmlElement& record, RecordFields& fields);
void add_marc(const XmlElement& record, RecordFields& fields);
void add_marc_host(const XmlElement& record, RecordFields& fields);
/// The `metadata` elements of Goobi and Kitodo, each of which has a name from their rulesets.
void add_named_values(const XmlElement& list, RecordFields& fields);
void add_named_host(const XmlElement& list, RecordFields& fields);

/// The text of the first element of this name directly in `parent` that has any.
std::string text_of_child(const XmlElement& parent, std::string_view name);
/// The BCP 47 tag of the language that an element states for its text, or empty.
std::string stated_language(const XmlElement& element);

}  // namespace platen::indexer
