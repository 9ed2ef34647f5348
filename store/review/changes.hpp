#pragma once

#include <string>
#include <vector>

#include "store/database/editor.hpp"
#include "store/database/revision.hpp"
#include "store/review/records.hpp"

namespace platen::store {

/// The revision that a person had in view when deciding. It is the page's revision if `page_id` is
/// set, the start's if `start` is set, and otherwise that of the book's review. The decision is
/// refused with Fault::stale if the revision has changed since.
struct RevisionSeen {
  std::uint64_t revision = 0;  ///< 0 for any.
  std::string page_id;
  std::uint32_t start = 0;
};

/// Applies a person's decision and adds it to the book's log, unless it changes nothing. The
/// change's result is the number of the decision, or 0.
struct Decide {
  std::string book_id;
  std::string summary;
  std::vector<Patch> patches;
  RevisionSeen seen;
};

/// Undoes a decision, and is itself logged as a decision. It is refused with Fault::conflict if a
/// later decision has changed the same thing.
struct UndoDecision {
  std::string book_id;
  std::uint64_t number = 0;
  RevisionSeen seen;
};

void carry_out(Editor& editor, const Decide& change);
void carry_out(Editor& editor, const UndoDecision& change);

}  // namespace platen::store
