#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace platen::store {

/// Terms in a row, as search_terms gives them.
struct Phrase {
  std::vector<std::string> terms;
  bool is_prefix = false;  ///< The last term need only start so.
};

/// What a reader types: words, "phrases" and prefix*. A page must have them all. Nothing else in it
/// is an operator.
struct Query {
  /// Throws Fault::bad_request if it is too long.
  explicit Query(std::string_view typed);

  /// For FTS5, with `mark` before every term.
  [[nodiscard]] std::string expression(std::string_view mark) const;

  /// Each is met by any one of its phrases.
  std::vector<std::vector<Phrase>> parts;
};

}  // namespace platen::store
