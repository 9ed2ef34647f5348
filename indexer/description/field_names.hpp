#pragma once

#include <string>
#include <string_view>

namespace platen::indexer {

/// What a column's header, or an element of Dublin Core, stands for.
struct FieldName {
  /// One of `store::field`, or "year", "latitude" or "longitude". Empty for a free field.
  std::string_view name;
  /// It gives the field only if no better name does, as "issued" yields to "date".
  bool is_second_choice = false;
};

/// Understands any case and spelling, and prefixes such as "dc." and "dcterms:".
FieldName field_named(std::string_view header);

/// "type" for "dc.type", and any other header as it is.
std::string_view without_schema(std::string_view header);

}  // namespace platen::indexer
