#include "imaging/metadata/xmp_document.hpp"

#include <iostream>
#include <optional>

#include <exempi/xmpconsts.h>

#include "imaging/metadata/values.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::metadata {
namespace {

using XmpString = std::unique_ptr<std::remove_pointer_t<XmpStringPtr>, decltype(&xmp_string_free)>;

std::unique_lock<std::mutex> lock_exempi() {
  static std::mutex mutex;
  std::unique_lock lock(mutex);
  static const bool has_started = xmp_init() && xmp_register_namespace(NS_CC, "cc", nullptr);
  if (!has_started) fail(Fault::system, "Exempi does not start");
  return lock;
}

/// Exempi overwrites a language's text with the default's if there are only these two. It leaves
/// them alone if the default has this tag instead.
constexpr std::string_view disguised_default = "x-primary";

std::string with_default_disguised(std::string xml) {
  for (const std::string_view quoted : {"\"x-default\"", "'x-default'"}) {
    for (std::size_t at = 0; (at = xml.find(quoted, at)) != std::string::npos;)
      xml.replace(at + 1, disguised_default.size(), disguised_default);
  }
  return xml;
}

/// Where the start tag at `at` ends; npos if it never does.
std::size_t end_of_tag(std::string_view xml, std::size_t at) {
  while ((at = xml.find_first_of("\"'>", at + 1)) != std::string_view::npos && xml[at] != '>') {
    at = xml.find(xml[at], at + 1);
    if (at == std::string_view::npos) break;
  }
  return at;
}

/// Exempi recurses once for each level of elements, and has no limit of its own. A document type
/// is refused because its entities could hide such levels.
bool is_shallow_and_closed(std::string_view xml) {
  constexpr int most_levels = 64;
  int depth = 0;
  for (std::size_t at = 0; (at = xml.find('<', at)) != std::string_view::npos;) {
    const std::string_view rest = xml.substr(at);
    if (rest.starts_with("<!--")) {
      at = xml.find("-->", at + 4);
    } else if (rest.starts_with("<![CDATA[")) {
      at = xml.find("]]>", at);
    } else if (rest.starts_with("<?")) {
      at = xml.find("?>", at + 2);
    } else {
      at = end_of_tag(xml, at);
      if (at == std::string_view::npos || rest.starts_with("<!")) return false;
      if (xml[at - 1] != '/') depth += rest.starts_with("</") ? -1 : 1;
      if (depth < 0 || depth > most_levels) return false;
    }
  }
  return depth == 0;
}

void check_exempi(bool has_succeeded) {
  if (!has_succeeded) fail(Fault::system, "cannot write XMP (Exempi's error {})", xmp_get_error());
}

}  // namespace

XmpDocument::XmpDocument() : lock_(lock_exempi()), xmp_(xmp_new_empty(), xmp_free) {}

XmpDocument::XmpDocument(std::string_view packet) : lock_(lock_exempi()) {
  const std::string text = with_default_disguised(to_utf8(std::string(packet)).value_or(""));
  std::string_view xml = std::string_view(text).substr(0, text.find('\0'));
  xml = xml.substr(0, xml.rfind('>') + 1);
  xml.remove_prefix(std::min(xml.find('<'), xml.size()));
  if (xml.empty() || !is_shallow_and_closed(xml)) return;
  // Exempi prints its complaints to this stream, which the log does not use.
  std::streambuf* const errors = std::cerr.rdbuf(nullptr);
  xmp_.reset(xmp_new(xml.data(), xml.size()));
  std::cerr.rdbuf(errors);
}

iiif::Texts XmpDocument::values(const char* schema, const std::string& path) const {
  const XmpString buffer(xmp_string_new(), xmp_string_free);
  std::uint32_t kind = 0;
  const auto get = [&](const std::string& name) -> std::optional<std::string> {
    if (!xmp_ || !xmp_get_property(xmp_.get(), schema, name.c_str(), buffer.get(), &kind))
      return std::nullopt;
    return xmp_string_cstr(buffer.get());
  };
  iiif::Texts texts;
  if (!get(path)) return texts;
  const bool is_list = XMP_IS_PROP_ARRAY(kind);
  for (int number = 1; number <= (is_list ? most_values : 1); ++number) {
    const std::string item = is_list ? fmt::format("{}[{}]", path, number) : path;
    auto text = get(item);
    if (!text) break;
    const std::string language = get(item + "/?xml:lang").value_or("");
    texts.push_back({language == disguised_default ? "x-default" : language, std::move(*text)});
  }
  return texts;
}

std::string XmpDocument::value(const char* schema, const std::string& path) const {
  const iiif::Texts texts = values(schema, path);
  return texts.empty() ? "" : texts.front().text;
}

void XmpDocument::set(const char* schema, const char* name, const std::string& value) {
  check_exempi(value.empty() || xmp_set_property(xmp_.get(), schema, name, value.c_str(), 0));
}

void XmpDocument::set_in_default_language(const char* schema, const char* name,
                                          const std::string& value) {
  check_exempi(value.empty() ||
               xmp_set_localized_text(xmp_.get(), schema, name, "", "x-default", value.c_str(), 0));
}

void XmpDocument::append(const char* schema, const char* name, const std::string& value) {
  constexpr std::uint32_t ordered_list = XMP_PROP_VALUE_IS_ARRAY | XMP_PROP_ARRAY_IS_ORDERED;
  check_exempi(value.empty() ||
               xmp_append_array_item(xmp_.get(), schema, name, ordered_list, value.c_str(), 0));
}

std::string XmpDocument::packet() const {
  const XmpString buffer(xmp_string_new(), xmp_string_free);
  check_exempi(xmp_serialize(xmp_.get(), buffer.get(), XMP_SERIAL_READONLYPACKET, 0));
  return xmp_string_cstr(buffer.get());
}

}  // namespace platen::imaging::metadata
