#include "support/text/encoding.hpp"

#include <cstdint>
#include <memory>

#include <iconv.h>

#include "support/error.hpp"

namespace platen {
namespace {

std::optional<std::string> convert(std::string& bytes, const char* encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(opened) == -1)
    fail_with_errno(fmt::format("cannot convert {}", encoding));
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);

  std::string text(bytes.size() * 3, '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  if (iconv(converter.get(), &in, &in_left, &out, &out_left) == SIZE_MAX) return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

const char* utf16_variant(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> to_utf8(std::string bytes) {
  const char* const utf16 = utf16_variant(bytes);
  auto text = utf16 != nullptr ? convert(bytes, utf16) : std::move(bytes);
  if (text && text->starts_with("\xef\xbb\xbf")) text->erase(0, 3);
  return text;
}

std::optional<std::string> to_utf8_or_western(std::string bytes) {
  auto text = to_utf8(std::move(bytes));
  if (!text || convert(*text, "UTF-8")) return text;
  return convert(*text, "CP1252");
}

}  // namespace platen
