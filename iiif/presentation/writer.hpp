#pragma once

#include <string_view>

#include "iiif/json_writer.hpp"
#include "iiif/presentation/addresses.hpp"

namespace platen::iiif {

/// A JsonWriter that knows where Presentation 2.1 and 3.0 spell things differently.
class PresentationWriter : public JsonWriter {
 public:
  explicit PresentationWriter(const Addresses& addresses)
      : urls(addresses), is_v2(addresses.is_v2()) {}

  [[nodiscard]] std::string_view either(std::string_view in_v2, std::string_view in_v3) const {
    return is_v2 ? in_v2 : in_v3;
  }
  [[nodiscard]] std::string_view context() const {
    return either("http://iiif.io/api/presentation/2/context.json",
                  "http://iiif.io/api/presentation/3/context.json");
  }
  void identify(std::string_view id, std::string_view v2_type, std::string_view v3_type) {
    text(either("@id", "id"), id);
    if (!either(v2_type, v3_type).empty()) text(either("@type", "type"), either(v2_type, v3_type));
  }
  void label(std::string_view value) {
    if (is_v2) {
      text("label", value);
    } else {
      object("label", [&] { texts("none", {value}); });
    }
  }
  /// Writes one object in 2.1, and an array that holds the object in 3.0.
  void one(std::string_view key, const std::invocable auto& fill) {
    if (is_v2) {
      object(key, fill);
    } else {
      single(key, fill);
    }
  }
  void part_of(std::string_view url, std::string_view type) {
    if (is_v2) {
      text("within", url);
    } else {
      single("partOf", [&] { identify(url, "", type); });
    }
  }

  void behave_as(std::string_view hint) {
    is_v2 ? text("viewingHint", hint) : texts("behavior", {hint});
  }
  void dimensions(Size size) {
    number("width", size.width);
    number("height", size.height);
  }

  const Addresses urls;
  const bool is_v2;
};

}  // namespace platen::iiif
