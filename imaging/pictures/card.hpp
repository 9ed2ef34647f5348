#pragma once

#include <string_view>

#include "imaging/render.hpp"

namespace platen::imaging {

constexpr Size card_size{1200, 630};

/// The JPEG that social sites show for a link: the region, and beside it two pieces of plain text.
Spool render_card(const Master& master, const Rect& region, std::string_view title,
                  std::string_view byline, const RenderOptions& options);

}  // namespace platen::imaging
