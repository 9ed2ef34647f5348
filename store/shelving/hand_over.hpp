#pragma once

#include <map>
#include <set>
#include <string>

#include "store/database/editor.hpp"

namespace platen::store {

/// Pages of one book that now lie in another, or that other pages now stand for. The two books are
/// the same one if masters have been converted in place.
struct Transfer {
  std::string from_book;
  std::string to_book;
  std::map<std::string, std::string> pages;  ///< The ids before, with the ids now.
  std::set<std::string> former_access;       ///< What held for each when it was withdrawn.
  bool is_whole_book = false;                ///< `to_book` is the successor of `from_book`.
};

/// Lets what people have decided follow the pages: facts, corrections, articles and the log, and
/// with a whole book its sign-off. Where both sides have decided the same thing differently, the
/// later decision holds, and a new entry of the log can be undone to bring back the other. The
/// pages must be shelved already, with their successors set. It refuses nothing.
void hand_over_decisions(Editor& editor, const Transfer& transfer);

}  // namespace platen::store
