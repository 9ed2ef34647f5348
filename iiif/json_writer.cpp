#include "iiif/json_writer.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "support/process/memory_claim.hpp"
#include "support/text/unicode.hpp"

namespace platen::iiif {
namespace {

constexpr std::size_t large_document = std::size_t{4} << 20;

/// Lets a large document grow only by memory that has been claimed.
void make_room(std::string& out) {
  if (out.size() < large_document || out.capacity() - out.size() > large_document / 4) return;
  // Twice the new size covers the old copy while it grows, and later a compressed one.
  const std::size_t capacity = 2 * out.capacity();
  ReplyMemory::claim(2 * capacity, "This document");
  out.reserve(capacity);
}

}  // namespace

void JsonWriter::fraction(std::string_view key, double value) {
  if (!std::isfinite(value)) {
    null(key);
    return;
  }
  start(key);
  const std::string digits = fmt::format("{}", value);
  out_ += digits;
  if (digits.find_first_of(".e") == std::string::npos) out_ += ".0";
}

void JsonWriter::start(std::string_view key) {
  make_room(out_);
  if (!out_.empty() && out_.back() != '{' && out_.back() != '[') out_ += ',';
  if (key.empty()) return;
  quote(key);
  out_ += ':';
}

void JsonWriter::quote(std::string_view value) {
  const auto is_plain = [](unsigned char c) {
    return c >= ' ' && c < 0x80 && c != '"' && c != '\\';
  };
  out_ += '"';
  while (!value.empty()) {
    const auto plain =
        static_cast<std::size_t>(std::ranges::find_if_not(value, is_plain) - value.begin());
    out_ += value.substr(0, plain);
    value.remove_prefix(plain);
    if (value.empty()) break;
    const char32_t letter = take_letter(value);
    if (letter < ' ') {
      out_ += fmt::format("\\u{:04x}", static_cast<int>(letter));
    } else {
      if (letter < 0x80) out_ += '\\';
      append_letter(out_, letter);
    }
  }
  out_ += '"';
}

}  // namespace platen::iiif
