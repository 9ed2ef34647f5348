#pragma once

#include <memory>
#include <string>

#include "support/geometry.hpp"

namespace platen::iiif {

/// What a reader must do before seeing a book. The stricter comes later.
enum class Access { open, clickthrough, login };

/// As book.toml and the addresses spell it.
constexpr std::string_view word_for(Access access) {
  if (access == Access::open) return "open";
  return access == Access::login ? "login" : "clickthrough";
}

struct Restriction {
  Access access = Access::login;
  Pixels open_thumbnails = 0;  ///< The longer side up to which anybody may see a whole page.
  // What viewers show, as plain text:
  std::string institution;
  std::string terms;
  /// Whether Authentication 1.0 is offered, whose viewers need info.json to be refused.
  bool has_authentication_1 = true;

  /// Parts are never open, however small: they could be pieced together.
  [[nodiscard]] bool leaves_open(const Rect& region, const Rect& page, Size size) const {
    return region == page && size.longer_side() <= open_thumbnails;
  }
};

/// Null for what is open.
using RestrictionPointer = std::shared_ptr<const Restriction>;

}  // namespace platen::iiif
