#include "support/text/utf8_reader.hpp"

#include <algorithm>
#include <cerrno>

#include <iconv.h>

#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen {
namespace {

constexpr std::size_t piece_size = 1 << 16;

/// One damaged byte does not make it another encoding.
bool is_mostly_utf8(const ByteSource& source) {
  std::int64_t balance = 0;
  for_each_piece(source, [&](std::string_view piece) {
    while (!piece.empty()) {
      const char32_t letter = take_letter(piece);
      if (letter >= 0x80) balance += letter == replacement_character ? -1 : 2;
    }
  });
  return balance >= 0;
}

std::string encoding_of(const ByteSource& source) {
  const std::string start = source.read_at_most(0, 2048);
  if (const char* utf16 = utf16_variant(start)) return utf16;
  if (is_mostly_utf8(source)) return "UTF-8";
  const std::string head = to_lower(start);
  for (const std::string_view key : {"encoding=", "charset="}) {
    const auto at = head.find(key);
    if (at == std::string::npos) continue;
    std::string_view name = trim(std::string_view(head).substr(at + key.size()), "\"' ");
    name = name.substr(0, name.find_first_of("\"' ;/>?\r\n"));
    // Browsers read Latin-1 as Windows-1252 too, since that is what such files hold.
    if (!name.starts_with("utf") && name != "iso-8859-1" && !contains(name, "ascii"))
      return std::string(name);
  }
  return "CP1252";
}

}  // namespace

Utf8Reader::Utf8Reader(const ByteSource& source)
    : source_(&source), converter_(nullptr, iconv_close) {
  const std::string encoding = encoding_of(source);
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    fail(Fault::bad_master, "its encoding, {}, is unknown", printable(encoding));
  }
  converter_.reset(opened);
}

std::string Utf8Reader::next() {
  std::string bytes = source_->read_at_most(offset_, piece_size);
  std::string text(4 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  while (in_left > 0 && iconv(converter_.get(), &in, &in_left, &out, &out_left) == SIZE_MAX) {
    if (errno != EILSEQ && in_left < bytes.size()) break;  // The next piece completes it.
    out = std::ranges::copy(std::string_view("\xef\xbf\xbd"), out).out;
    out_left -= 3;
    ++in;
    --in_left;
  }
  text.resize(text.size() - out_left);
  if (offset_ == 0 && text.starts_with("\xef\xbb\xbf")) text.erase(0, 3);
  offset_ += bytes.size() - in_left;
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' && c != '\n' && c != '\r' && c != '\t'; }, ' ');
  return text;
}

}  // namespace platen
