#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "store/books/description.hpp"

// How the fields of several sources become one description.
namespace platen::indexer {

using store::DescriptionField;
using store::DescriptionFields;

/// A field with one value and no language.
DescriptionField text_field(std::string_view name, std::string text);

/// The field for a date as people write it, in EDTF or in words. If the date cannot be understood,
/// the field has the text but no detail "edtf".
DescriptionField date_field(std::string_view text);

/// The date, and perhaps the edition, of a folder or file that is named like "1914-08-01",
/// "19140801", "1914_08_01_2" or "1905030201". Empty for any other name, and for a bare year.
DescriptionFields fields_of_dated_name(std::string_view name);

/// Sets the origin of each field.
DescriptionFields with_origin(DescriptionFields fields, std::string_view origin);

/// Adds those of `lesser` that `fields` lack. Fields are the same if they have the same name, or
/// the same label among the metadata in any letter case. A field without values adds nothing to a
/// description, but it keeps a lesser source's field out.
void add_missing(DescriptionFields& fields, const DescriptionFields& lesser);

}  // namespace platen::indexer
