#pragma once

#include <string>
#include <string_view>

#include "imaging/metadata/embedded.hpp"

namespace platen::imaging::metadata {

/// The IPTC data sets among Photoshop's image resources; empty if there are none.
std::string iptc_in_resources(std::string_view resources);

/// Reads IPTC data sets up to the first damaged one.
EmbeddedMetadata read_iptc(std::string_view data_sets);

}  // namespace platen::imaging::metadata
