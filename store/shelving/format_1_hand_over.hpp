#pragma once

#include "store/shelving/changes.hpp"

namespace platen::store {

/// Moves people's work to the pages and books that replace others, as the first release did while
/// it carried out the change. A node that follows a server of that release, or replays its changes,
/// must come to exactly the same records, so this must not be improved. Call it after
/// `shelve_books`.
void hand_over_as_format_1_did(Editor& editor, const ShelveBooks& change);

}  // namespace platen::store
