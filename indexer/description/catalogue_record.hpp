#pragma once

#include <string_view>

#include "indexer/description/fields.hpp"
#include "indexer/description/xml.hpp"

// The descriptive records that come with a delivery. The fields have no origin yet, and whatever is
// not understood is passed over.
namespace platen::indexer {

/// The fields of the record inside a METS `dmdSec`: MODS, Dublin Core, MARCXML, or the lists of
/// named values that Goobi and Kitodo keep in their process folders.
DescriptionFields read_descriptive_section(const XmlElement& section);

/// The fields of the work that such a record names as its host, such as a volume's whole work or an
/// issue's newspaper: mostly a title and an identifier. Empty if it names none.
DescriptionFields read_host_of(const XmlElement& section);

/// The attribution, provider, rights and links in a METS `amdSec`, as the DFG Viewer's profile has
/// them.
DescriptionFields read_administrative_section(const XmlElement& section);

/// The fields of a bag's bag-info.txt that are meant for readers. Contacts are not among them.
DescriptionFields read_bag_info(std::string bytes);

}  // namespace platen::indexer
