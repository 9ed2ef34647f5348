#pragma once

#include <string_view>

namespace platen::imaging {

/// libjpeg only warns of lost pixels, and paints them grey. True for the warnings that ordinary,
/// whole files cause too.
bool is_harmless_jpeg_warning(std::string_view message);

}  // namespace platen::imaging
