#pragma once

#include "store/catalogue/catalogue.hpp"

// A session lasts from a login, or from accepting the terms, until its cookie expires or its holder
// logs out. It is known by the millisecond of that expiry, which cookies and tokens carry. Only the
// sessions that were ended early are recorded, in the catalogue, so that every server knows them.
namespace platen::services {

/// No two sessions of this process get the same expiry.
Moment expiry_of_new_session(Moment lifetime);

bool is_session_alive(const store::Catalogue& catalogue, Moment expiry);

}  // namespace platen::services
