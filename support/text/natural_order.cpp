#include "support/text/natural_order.hpp"

#include <algorithm>
#include <compare>

#include "support/text/strings.hpp"

namespace platen {
namespace {

/// Removes the digits that `text` starts with, and returns them without leading zeros.
std::string_view take_number(std::string_view& text) {
  std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  return digits;
}

/// The dot ranks lowest, so that "12.tif" precedes "12-verso.tif".
int rank(char c) {
  return c == '.' ? -1 : static_cast<unsigned char>(to_lower(c));
}

std::strong_ordering compare(std::string_view a, std::string_view b) {
  while (!a.empty() && !b.empty()) {
    if (is_digit(a.front()) && is_digit(b.front())) {
      const std::string_view x = take_number(a);
      const std::string_view y = take_number(b);
      if (x.size() != y.size()) return x.size() <=> y.size();
      if (x != y) return x <=> y;
    } else {
      if (rank(a.front()) != rank(b.front())) return rank(a.front()) <=> rank(b.front());
      a.remove_prefix(1);
      b.remove_prefix(1);
    }
  }
  return a.size() <=> b.size();
}

}  // namespace

std::string natural_key(std::string_view path) {
  std::string key;
  while (!path.empty()) {
    if (is_digit(path.front())) {
      const std::string_view number = take_number(path);
      key += '0';
      key += static_cast<char>(std::min<std::size_t>(number.size() + 1, 255));
      key += number;
    } else {
      const char c = path.front();
      if (c == '/' || c == '.') {
        key += c == '/' ? '\1' : '\2';
      } else {
        key += to_lower(c);
      }
      path.remove_prefix(1);
    }
  }
  return key;
}

bool natural_less(std::string_view a, std::string_view b) {
  const auto order = compare(a, b);
  return std::is_eq(order) ? a < b : std::is_lt(order);
}

}  // namespace platen
