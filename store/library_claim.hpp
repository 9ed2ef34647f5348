#pragma once

#include "store/catalogue/catalogue.hpp"
#include "store/library/library.hpp"
#include "store/state_folder.hpp"
#include "support/io/named_lock.hpp"

namespace platen::store {

/// Notes that a state folder belongs to this library, and keeps others from it for as long as the
/// result lives. A scan of another library would withdraw every book. Throws Fault::conflict if the
/// state is in use with another one, or if its books are still in the one before and not in this.
NamedLock claim_state_for(const Library& library, const Catalogue& catalogue,
                          const StateFolder& state);

}  // namespace platen::store
