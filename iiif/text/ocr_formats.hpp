#pragma once

#include <string>
#include <string_view>

#include "iiif/text/page_text.hpp"

namespace platen::iiif {

/// ALTO 4, in pixels.
std::string to_alto(const PageText& text, std::string_view image_url);

/// hOCR 1.2, as XHTML.
std::string to_hocr(const PageText& text, std::string_view image_url);

/// Escapes text for XML and HTML, in content and in attributes within double quotes.
std::string markup_escaped(std::string_view text);

}  // namespace platen::iiif
