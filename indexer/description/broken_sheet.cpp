#include "indexer/description/broken_sheet.hpp"

#include <algorithm>
#include <array>

#include "support/text/strings.hpp"

namespace platen::indexer {

bool seems_to_restrict(const ByteSource& sheet) {
  constexpr std::size_t most_bytes = std::size_t{64} << 20;
  std::string text = to_lower(sheet.read_at_most(0, most_bytes));
  std::erase(text, '\0');  // For UTF-16.
  return contains(text, "access") &&
         std::ranges::any_of(std::array{"login", "restricted", "closed", "private", "clickthrough"},
                             [&](const char* word) { return contains(text, word); });
}

}  // namespace platen::indexer
