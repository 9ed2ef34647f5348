#pragma once

#include "store/catalogue/catalogue.hpp"
#include "store/library/library.hpp"
#include "store/state_folder.hpp"
#include "support/io/named_lock.hpp"

namespace platen::store {

/// Notes that a state folder belongs to this library, and keeps other libraries from using it for
/// as long as the returned lock lives. A scan of another library would withdraw every book. Throws
/// Fault::conflict if the folder is in use with another library, or if its books are still in the
/// previous library and not in this one.
NamedLock claim_state_for(const Library& library, const Catalogue& catalogue,
                          const StateFolder& state);

}  // namespace platen::store
