#pragma once

#include <string>
#include <string_view>

// The names of Tesseract's models, and where to get them.
namespace platen::indexer {

/// Tesseract's code for a BCP 47 tag. A language without a model has its ISO 639 code, which a
/// model of one's own would be named after. Empty if the text is no tag.
std::string tesseract_language(const std::string& tag);

/// The Debian package that has the model with this code; empty if there is none.
std::string tesseract_package(std::string_view code);

}  // namespace platen::indexer
