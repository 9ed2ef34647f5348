#pragma once

#include <vector>

#include "store/database/editor.hpp"
#include "support/time.hpp"

namespace platen::store {

/// Ends logins before they expire. A login is identified by its expiry time, and the catalogue
/// forgets it after that time.
struct EndLogins {
  std::vector<Moment> expiries;
};

TableList login_tables();

bool has_login_ended(const Snapshot& now, Moment expiry);

void carry_out(Editor& editor, const EndLogins& change);

}  // namespace platen::store
