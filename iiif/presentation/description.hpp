#pragma once

#include "iiif/presentation/model.hpp"
#include "iiif/presentation/writer.hpp"

// The fields of a manifest or collection that are about it as a whole.
namespace platen::iiif {

/// Writes the label, summary and navDate, which a collection repeats for each of its members.
void write_brief_description(PresentationWriter& json, const Description& about);
/// Writes all but the behaviour. `url` is the id of the manifest or collection.
void write_description(PresentationWriter& json, const Description& about, std::string_view url);
/// Writes the links to the book's collection, downloads and search services.
void write_server_links(PresentationWriter& json, const Manifest& book);

}  // namespace platen::iiif
