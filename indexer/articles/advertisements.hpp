#pragma once

#include <span>
#include <string>

#include "indexer/articles/layout.hpp"

// Advertisements are told by their words, in English, German and French.
namespace platen::indexer {

/// Why these lines are taken for advertising; empty if they are not.
std::string advertising_in(std::span<const LayoutLine> lines);

/// Whether the line is the heading of a section of advertisements, such as "Advertisements." or
/// "Anzeigen."
bool heads_advertisements(std::string_view line);

}  // namespace platen::indexer
