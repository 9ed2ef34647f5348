#pragma once

#include "iiif/presentation/model.hpp"
#include "iiif/presentation/writer.hpp"

// The fields of a manifest that are about the book as a whole.
namespace platen::iiif {

/// Writes the book's metadata, rights and attribution.
void write_description(PresentationWriter& json, const Manifest& book);
/// Writes the links to the book's collection, downloads and search services.
void write_server_links(PresentationWriter& json, const Manifest& book);

}  // namespace platen::iiif
