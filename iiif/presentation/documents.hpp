#pragma once

#include <string>

#include "iiif/image/policy.hpp"
#include "iiif/presentation/addresses.hpp"
#include "iiif/presentation/model.hpp"
#include "iiif/reading/remote.hpp"

// Presentation 2.1 or 3.0, as the addresses say.
namespace platen::iiif {

std::string collection_json(const Collection& collection, const Addresses& urls,
                            const Policy& policy);
std::string manifest_json(const Manifest& manifest, const Addresses& urls, const Policy& policy);
/// 2.1 alone has it.
std::string sequence_json(const Manifest& manifest, const Addresses& urls, const Policy& policy);

/// What a client learns of a page's images from the manifest and info.json in 3.0. The one guard
/// is the access service of Auth 1.0.
RemoteCanvas images_offered_for(const Canvas& page, const Addresses& urls, const Policy& policy);

enum class CanvasPart { canvas, images, image };

/// A canvas, its page of painting annotations, or the one annotation in that.
std::string canvas_json(const Canvas& canvas, CanvasPart part, std::string_view book_id,
                        const Addresses& urls, const Policy& policy);

}  // namespace platen::iiif
