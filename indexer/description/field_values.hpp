#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "indexer/description/fields.hpp"

// What a person may write for each field, in a TOML file or a spreadsheet. A value that is wrong
// throws Fault::bad_setting, with a message that continues the key's name: "must be ...".
namespace platen::indexer {

/// A name without case, accents, spaces and signs, so that "See also" and "seeAlso" are the same.
std::string bare_name(std::string_view written);

/// Whether `word` is one of the words in `list`, which has spaces between them.
bool is_among(std::string_view word, std::string_view list);

/// The word in `list` that `written` is a slip of the pen for, or empty.
std::string_view nearest_among(std::string_view written, std::string_view list);

/// The one of `choices` that is meant, in any case and spelling.
std::string_view one_of(std::string_view written, std::string_view choices);

/// For "yes", "x", "true", "no" and the like. Nothing for any other word.
std::optional<bool> yes_or_no(std::string_view written);

bool is_web_address(std::string_view text);
/// Returns the address if it is one of HTTP or HTTPS.
std::string checked_web_address(std::string text);

/// The `nav_place` for two numbers of degrees.
DescriptionField point_field(std::string_view latitude, std::string_view longitude);

/// The fields for the texts that are given under one of `store::field`'s names. Links, providers
/// and points give one field each.
DescriptionFields checked_fields(std::string_view name, iiif::Texts values);

/// What to say of a date that is kept as text only. Empty if it is understood, or says "undated".
std::string_view complaint_about_date(const DescriptionField& date);

/// Gives the date among `fields` this text as its year, or adds a date if there is none.
void set_year(DescriptionFields& fields, const std::string& year);

}  // namespace platen::indexer
