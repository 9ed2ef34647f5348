#pragma once

#include <string>

#include "iiif/image/policy.hpp"
#include "iiif/presentation/addresses.hpp"
#include "iiif/presentation/model.hpp"
#include "iiif/reading/remote.hpp"

// These functions write Presentation 2.1 or 3.0, as `urls.version` says.
namespace platen::iiif {

std::string collection_json(const Collection& collection, const Addresses& urls,
                            const Policy& policy);
std::string manifest_json(const Manifest& manifest, const Addresses& urls, const Policy& policy);
/// Only Presentation 2.1 has sequences.
std::string sequence_json(const Manifest& manifest, const Addresses& urls, const Policy& policy);

/// What a client would learn of a page's images from the manifest and info.json in 3.0. A
/// restricted image has one guard, the access service of Authentication 1.0.
RemoteCanvas images_offered_for(const Canvas& page, const Addresses& urls, const Policy& policy);

enum class CanvasPart { canvas, images, image };

/// Writes a canvas, its page of painting annotations, or the one annotation on that page.
std::string canvas_json(const Canvas& canvas, CanvasPart part, std::string_view book_id,
                        const Addresses& urls, const Policy& policy);
/// The same for a filler that comes before the canvas `next`.
std::string filler_json(const Canvas& next, Filler filler, CanvasPart part,
                        std::string_view book_id, const Addresses& urls);

}  // namespace platen::iiif
