#pragma once

#include "iiif/presentation/text.hpp"
#include "iiif/presentation/writer.hpp"

namespace platen::iiif {

/// Writes a language map in 3.0. In 2.1 it writes one value or an array, in which a text without a
/// language is a plain string.
void write_texts(PresentationWriter& json, std::string_view key, const Texts& texts);

/// The same for a property that viewers take for HTML, such as a summary or a value of the
/// metadata. A text that could be markup is sent as HTML that shows that text.
void write_values(PresentationWriter& json, std::string_view key, Texts texts);

}  // namespace platen::iiif
