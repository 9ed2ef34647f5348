#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "indexer/deliveries/mets/mets.hpp"
#include "indexer/description/xml.hpp"

namespace platen::indexer {

/// The parts of a METS document by their ids, for reading its structural maps.
struct MetsIndex {
  std::unordered_map<std::string, XmlElement> descriptions;
  std::unordered_map<std::string, std::size_t> files;
  std::unordered_map<std::size_t, std::size_t> pages_of_files;
  /// What each division of the physical map covers.
  std::unordered_map<std::string, std::vector<Mets::Area>> divisions;
  /// For a division of the logical map: the physical ones that it is linked to, in order.
  std::unordered_map<std::string, std::vector<std::string>> links;

  /// The descriptive sections that a division names, that of the printed original first.
  [[nodiscard]] std::vector<XmlElement> descriptions_of(const XmlElement& division) const;
  [[nodiscard]] store::DescriptionFields fields_of(const XmlElement& division) const;
  /// What the division's own pointers name, on the pages that have those files.
  [[nodiscard]] std::vector<Mets::Area> areas_in(const XmlElement& division) const;
};

/// A division's TYPE in lower case, without a prefix and without separators.
std::string type_of_division(const XmlElement& division);
bool is_page_division(const XmlElement& division);
/// The `fptr` and `area` elements of a division that name a file.
std::vector<XmlElement> pointers_in(const XmlElement& division);

}  // namespace platen::indexer
