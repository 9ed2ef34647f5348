#pragma once

#include <string>

#include "iiif/reading/remote.hpp"

// The files that describe an imported book.
namespace platen::indexer {

/// A manifest's value without the HTML that it may hold.
std::string plain_text_of(const std::string& value);

std::string book_toml_for(const iiif::RemoteDocument& manifest, const std::string& source);

/// An Internet Archive scandata file that carries the canvases' labels, for files that are numbered
/// from 1.
std::string scandata_for(const iiif::RemoteDocument& manifest);

}  // namespace platen::indexer
