#pragma once

#include <string>
#include <string_view>

namespace platen {

/// The plain text of a description that may hold HTML. Paragraphs and breaks become lines. A `<`
/// that starts none of HTML's tags is text.
std::string without_html(std::string_view text);

}  // namespace platen
