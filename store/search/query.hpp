#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace platen::store {

/// Search terms that must follow one another, in the form that search_terms gives.
struct Phrase {
  std::vector<std::string> terms;
  bool is_prefix = false;  ///< The last term need only be the start of a word.
};

/// A parsed search query, made of words, "phrases" and prefix*. A page must match all of them. No
/// other character is an operator.
struct Query {
  /// Throws Fault::bad_request if the query has too many words.
  explicit Query(std::string_view typed);

  /// The query as an expression for FTS5, with `mark` before every term.
  [[nodiscard]] std::string expression(std::string_view mark) const;

  /// A page must match every part, and matches a part if it has any one of the part's phrases.
  std::vector<std::vector<Phrase>> parts;
};

}  // namespace platen::store
