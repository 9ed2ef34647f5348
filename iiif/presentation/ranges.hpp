#pragma once

#include "iiif/presentation/model.hpp"
#include "iiif/presentation/writer.hpp"

namespace platen::iiif {

/// Writes a manifest's `structures`, or nothing if the book has no table of contents.
void write_structures(PresentationWriter& json, const Manifest& book);

/// One range as a document of its own. Throws Fault::not_found.
std::string range_json(const Manifest& book, std::string_view name, const Addresses& urls);

}  // namespace platen::iiif
