#pragma once

#include <string>
#include <string_view>

#include "indexer/description/fields.hpp"

namespace platen::indexer {

/// Gathers the values of a catalogue record into fields. It passes over values that are empty,
/// repeated or mere placeholders, and tidies the others.
class RecordFields {
 public:
  /// `name` is one of `store::field`. A field that can have only one value keeps the first, in
  /// each language. Identifiers that are DOIs or ARKs become those fields.
  void add(std::string_view name, std::string_view text, const std::string& language = "");
  void add_free(std::string_view label, std::string_view text, const std::string& language = "");
  /// Adds a field that is complete, unless it has no value or there is one of its name.
  void add(DescriptionField field);
  /// `order` counts if it is a whole number.
  void add_volume(std::string_view text, std::string_view order);

  [[nodiscard]] bool has(std::string_view name) const;
  /// Whether the date is a single day, as that of a newspaper's issue is.
  [[nodiscard]] bool is_of_one_day() const;
  DescriptionFields take();

 private:
  void append(std::string_view name, std::string_view label, iiif::Text value);

  DescriptionFields fields_;
};

/// On one line, and without the marks that tell a catalogue which words to skip in sorting.
std::string tidy_catalogue_text(std::string_view text);

/// "Title: subtitle", or the one that is not empty.
std::string joined_by(std::string_view sign, std::string_view first, std::string_view second);

/// Whether a MARC relator, as a code, a word or a URI, names somebody who has made the work.
bool is_creator_role(std::string_view role);

/// If the rights have a URL among other values, moves those to a free field, since IIIF takes one.
void keep_rights_address(DescriptionFields& fields);

}  // namespace platen::indexer
