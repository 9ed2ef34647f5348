#pragma once

#include "iiif/auth/restriction.hpp"

namespace platen::server {

/// What a request has shown.
struct Reader {
  struct Passes {
    bool terms = false;
    bool login = false;

    [[nodiscard]] bool open(iiif::Access access) const {
      return access == iiif::Access::open || (access == iiif::Access::login ? login : terms);
    }
  };

  Passes cookies;  ///< The operator has both.
  Passes token;

  [[nodiscard]] bool may_read(const iiif::RestrictionPointer& restriction) const {
    return !restriction || cookies.open(restriction->access);
  }
  /// Any site may get a reader's token, so it opens no content. It only tells a viewer that the
  /// cookie will.
  [[nodiscard]] bool is_known_to_pass(const iiif::RestrictionPointer& restriction) const {
    return may_read(restriction) || token.open(restriction->access);
  }
  [[nodiscard]] bool has_any_pass() const {
    return cookies.terms || cookies.login || token.terms || token.login;
  }
};

}  // namespace platen::server
