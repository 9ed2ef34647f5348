#pragma once

#include <span>
#include <string>
#include <string_view>

#include "iiif/presentation/writer.hpp"

// IIIF's hints on how to show a resource: `behavior` in 3.0, and `viewingHint` in 2.1. Of words
// that exclude each other, the first counts. Those for sound and film never apply to images.
namespace platen::iiif {

/// paged, individuals, continuous or unordered; empty if the words have none of them.
std::string_view layout_among(std::span<const std::string> words);

/// For a manifest or a sequence. Without a layout, its canvases are individuals.
void write_manifest_behaviour(PresentationWriter& json, std::span<const std::string> words);
void write_collection_behaviour(PresentationWriter& json, std::span<const std::string> words);

}  // namespace platen::iiif
