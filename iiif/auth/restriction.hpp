#pragma once

#include <memory>
#include <string>

#include "support/geometry.hpp"

namespace platen::iiif {

/// What a reader must do before seeing a book, from the least strict to the strictest.
enum class Access { open, clickthrough, login };

/// The name of an access level, as book.toml and URLs spell it.
constexpr std::string_view word_for(Access access) {
  if (access == Access::open) return "open";
  return access == Access::login ? "login" : "clickthrough";
}

/// How a book that is not open is protected, and what viewers tell the reader about it.
struct Restriction {
  Access access = Access::login;
  Pixels open_thumbnails = 0;  ///< The longer side up to which anybody may see a whole page.
  // What viewers show, as plain text:
  std::string institution;
  std::string terms;
  /// Whether Authentication 1.0 is offered, whose viewers need info.json to be refused.
  bool has_authentication_1 = true;

  /// Whether anybody may have this region at this size. Only a small picture of the whole page is
  /// open: parts never are, however small, since they could be pieced together.
  [[nodiscard]] bool leaves_open(const Rect& region, const Rect& page, Size size) const {
    return region == page && size.longer_side() <= open_thumbnails;
  }
};

/// Null for an open book.
using RestrictionPointer = std::shared_ptr<const Restriction>;

}  // namespace platen::iiif
