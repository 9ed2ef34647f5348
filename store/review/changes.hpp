#pragma once

#include <string>
#include <vector>

#include "store/database/editor.hpp"
#include "store/database/revision.hpp"
#include "store/review/records.hpp"

namespace platen::store {

/// The revision that a person had in view when deciding. It is that of the page, or else of the
/// mark, or else of the book's review. The decision is refused as Fault::stale if it has grown.
struct RevisionSeen {
  std::uint64_t revision = 0;  ///< 0 for any.
  std::string page_id;
  std::uint32_t mark = 0;
};

/// Logged, unless it changes nothing. Its result is the number of the decision, or 0.
struct Decide {
  std::string book_id;
  std::string summary;
  std::vector<Patch> patches;
  RevisionSeen seen;
};

/// A decision too. Refused if a later one has changed the same thing.
struct UndoDecision {
  std::string book_id;
  std::uint64_t number = 0;
  RevisionSeen seen;
};

void carry_out(Editor& editor, const Decide& change);
void carry_out(Editor& editor, const UndoDecision& change);

}  // namespace platen::store
