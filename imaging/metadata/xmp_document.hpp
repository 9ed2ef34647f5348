#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <string_view>

#include <exempi/xmp.h>

#include "iiif/presentation/text.hpp"

namespace platen::imaging::metadata {

/// XMP properties, held by Exempi. Exempi has state that all documents share, so each document
/// holds one lock while it lives, and a thread may have only one.
class XmpDocument {
 public:
  XmpDocument();
  /// Has no properties if the packet is damaged.
  explicit XmpDocument(std::string_view packet);

  /// The values of a property, which may be single or a list, each with its xml:lang.
  [[nodiscard]] iiif::Texts values(const char* schema, const std::string& path) const;
  /// The first of `values`; empty if there is none.
  [[nodiscard]] std::string value(const char* schema, const std::string& path) const;

  // These three take UTF-8 without control characters, and leave an empty value out.
  void set(const char* schema, const char* name, const std::string& value);
  void set_in_default_language(const char* schema, const char* name, const std::string& value);
  /// Adds to an ordered list.
  void append(const char* schema, const char* name, const std::string& value);
  [[nodiscard]] std::string packet() const;

 private:
  std::unique_lock<std::mutex> lock_;
  std::unique_ptr<std::remove_pointer_t<XmpPtr>, decltype(&xmp_free)> xmp_{nullptr, xmp_free};
};

}  // namespace platen::imaging::metadata
