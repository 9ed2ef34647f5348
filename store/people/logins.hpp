#pragma once

#include <vector>

#include "store/database/editor.hpp"
#include "support/time.hpp"

namespace platen::store {

/// Logins are known by the time at which they expire, and are forgotten then.
struct EndLogins {
  std::vector<Moment> expiries;
};

TableList login_tables();

bool has_login_ended(const Snapshot& now, Moment expiry);

void carry_out(Editor& editor, const EndLogins& change);

}  // namespace platen::store
