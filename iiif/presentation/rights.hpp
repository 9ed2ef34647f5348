#pragma once

#include <string>
#include <string_view>

namespace platen::iiif {

/// The URI of a Creative Commons licence or a RightsStatements.org statement, from the address of
/// any of its pages, such as its deed in some language. Empty for any other address, since
/// Presentation 3.0 allows no other in `rights`.
std::string rights_uri(std::string_view address);

}  // namespace platen::iiif
