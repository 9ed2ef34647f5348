#include "support/text/utf8_reader.hpp"

#include <algorithm>
#include <array>
#include <cerrno>

#include <iconv.h>

#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

constexpr std::size_t piece_size = 1 << 16;

/// In lower case. Empty unless it names a legacy encoding that has to be followed: browsers read
/// Latin-1 as Windows-1252 too, since that is what such files hold.
std::string declared_in(std::string_view start) {
  const std::string head = to_lower(start);
  if (!trim(head).starts_with('<')) return "";
  for (const std::string_view key : {"encoding", "charset"}) {
    const auto at = head.find(key);
    std::string_view name =
        at == std::string::npos ? "" : trim(std::string_view(head).substr(at + key.size()));
    if (!name.starts_with('=')) continue;
    name = trim(name.substr(1), "\"' \t\r\n");
    name = name.substr(0, name.find_first_of("\"' ;/>?\r\n"));
    if (!name.starts_with("utf") && name != "iso-8859-1" && !contains(name, "ascii"))
      return std::string(name);
  }
  return "";
}

std::string encoding_of(const ByteSource& source) {
  const std::string start = source.read_at_most(0, 2048);
  if (const char* utf16 = utf16_variant(start)) return utf16;
  std::string declared = declared_in(start);
  if (contains(declared, "2022")) return declared;  // All its bytes are ASCII.
  ByteCensus census;
  for_each_piece(source, [&](std::string_view piece) { census.add(piece); });
  // Editors save as UTF-8 and leave the declaration. But a few Asian letters pass for UTF-8 by
  // chance.
  const bool is_asian =
      std::ranges::any_of(std::array{"gb", "big5", "jis", "euc", "cp9"},
                          [&](const char* name) { return contains(declared, name); });
  if (census.is_mostly_utf8() && (!is_asian || census.wide_letters() > 2 * census.narrow_letters()))
    return "UTF-8";
  if (!declared.empty()) return declared;
  if (!census.could_be_western())
    fail(Fault::damaged_file, "its encoding is neither declared nor Western: save it as UTF-8");
  return "CP1252";
}

}  // namespace

Utf8Reader::Utf8Reader(const ByteSource& source)
    : source_(&source), converter_(nullptr, iconv_close) {
  const std::string encoding = encoding_of(source);
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    fail(Fault::damaged_file, "its encoding, {}, is unknown", printable(encoding));
  }
  converter_.reset(opened);
  keeps_ascii_ = encoding == "UTF-8" || encoding == "CP1252";
}

std::string Utf8Reader::next() {
  std::string text = source_->read_at_most(offset_, piece_size);
  if (keeps_ascii_ && is_ascii(text)) {
    offset_ += text.size();
  } else {
    text = converted(std::move(text));
  }
  for (char& c : text) {
    const bool is_control =
        static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\r' && c != '\t';
    c = is_control ? ' ' : c;
  }
  return text;
}

std::string Utf8Reader::converted(std::string bytes) {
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
  return text;
}

}  // namespace platen
