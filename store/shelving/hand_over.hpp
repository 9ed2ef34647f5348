#pragma once

#include <map>
#include <set>
#include <string>

#include "store/database/editor.hpp"

namespace platen::store {

/// Pages of one book that have moved to another book, or have been replaced by other pages.
/// `from_book` equals `to_book` if masters have been converted in place.
struct Transfer {
  std::string from_book;
  std::string to_book;
  std::map<std::string, std::string> pages;  ///< Maps each page's old id to its new id.
  /// The `access` that these pages had when they were withdrawn.
  std::set<std::string> former_access;
  bool is_whole_book = false;  ///< `to_book` is the successor of `from_book`.
};

/// Lets what people have decided follow the pages: facts, corrections, articles and the log, and
/// with a whole book its sign-off, unless its successor has further pages. Where both sides have
/// decided the same thing differently, the later decision holds, and undoing a new entry of the log
/// brings back the earlier one. Call it after `shelve_books` and `set_successors`. It refuses
/// nothing.
void hand_over_decisions(Editor& editor, const Transfer& transfer);

}  // namespace platen::store
