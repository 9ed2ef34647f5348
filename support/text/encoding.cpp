#include "support/text/encoding.hpp"

#include <array>
#include <cstdint>
#include <memory>

#include <iconv.h>

#include "support/error.hpp"
#include "support/text/unicode.hpp"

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

bool is_ascii(std::string_view bytes) {
  unsigned char seen = 0;
  for (const unsigned char byte : bytes) seen |= byte;
  return seen < 0x80;
}

void ByteCensus::add(std::string_view bytes) {
  if (is_ascii(bytes)) return;
  int row = 0;
  for (const unsigned char byte : bytes) {
    row = byte >= 0xc0 || (byte >= 0x80 && row > 0 && byte != 0xa0) ? row + 1 : 0;
    high_ += byte >= 0x80 ? 1 : 0;
    in_rows_ += row > 2 ? 1 : 0;
  }
  while (!bytes.empty()) {
    const char32_t letter = take_letter(bytes);
    if (letter == replacement_character) {
      ++strays_;
    } else if (letter >= 0x80) {
      ++(letter < 0x800 ? narrow_ : wide_);
    }
  }
}

const char* utf16_variant(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  if (bytes.starts_with("\xff\xfe") || (bytes[0] != 0 && bytes[1] == 0)) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || (bytes[0] == 0 && bytes[1] != 0)) return "UTF-16BE";
  // In another script, the spaces show it.
  std::array<int, 2> spaces{};
  for (std::size_t at = 0; at + 1 < std::min<std::size_t>(bytes.size(), 2048); at += 2) {
    spaces[0] += bytes[at] == ' ' && bytes[at + 1] == 0 ? 1 : 0;
    spaces[1] += bytes[at] == 0 && bytes[at + 1] == ' ' ? 1 : 0;
  }
  if (std::abs(spaces[0] - spaces[1]) < 2) return nullptr;
  return spaces[0] > spaces[1] ? "UTF-16LE" : "UTF-16BE";
}

std::optional<std::string> to_utf8(std::string bytes) {
  const char* const utf16 = utf16_variant(bytes);
  auto text = utf16 != nullptr ? convert(bytes, utf16) : std::move(bytes);
  if (text && text->starts_with("\xef\xbb\xbf")) text->erase(0, 3);
  return text;
}

std::optional<std::string> to_utf8_or_western(std::string bytes) {
  auto text = to_utf8(std::move(bytes));
  if (!text) return text;
  ByteCensus census;
  census.add(*text);
  if (census.is_mostly_utf8()) return text_of(letters_of(*text));
  return census.could_be_western() ? convert(*text, "CP1252") : std::nullopt;
}

}  // namespace platen
