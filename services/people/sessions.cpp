#include "services/people/sessions.hpp"

#include <algorithm>
#include <mutex>

#include "store/people/logins.hpp"

namespace platen::services {

Moment expiry_of_new_session(Moment lifetime) {
  static std::mutex mutex;
  static Moment last_start = 0;
  const std::scoped_lock lock(mutex);
  last_start = std::max(now(), last_start + 1);
  return last_start + lifetime;
}

bool is_session_alive(const store::Catalogue& catalogue, Moment expiry) {
  return expiry > now() && !catalogue.read([&](const store::Snapshot& snapshot) {
    return store::has_login_ended(snapshot, expiry);
  });
}

}  // namespace platen::services
