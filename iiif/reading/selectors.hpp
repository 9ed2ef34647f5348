#pragma once

#include "iiif/reading/loose_json.hpp"
#include "iiif/reading/remote.hpp"

// Reads what a painting annotation says of the part of an image that is shown, and of its place on
// the canvas. Neither function throws: what cannot be followed is noted in the image's
// `unsupported`.
namespace platen::iiif {

/// `resource` is the image itself, or a SpecificResource around it.
void read_selection(const loose::Json& resource, const loose::Json& annotation, RemoteImage& image);

void read_placement(const loose::Json& target, Size canvas, RemoteImage& image);

}  // namespace platen::iiif
