#include "services/cluster/founding.hpp"

#include "services/access/policy.hpp"
#include "services/workspace/locations.hpp"
#include "store/books/tallies.hpp"
#include "store/cluster/joining.hpp"
#include "store/migrations/migrate.hpp"

namespace platen::services {

std::int64_t found_cluster(const Settings& settings, const Principal& principal,
                           const ShowProgress& show,
                           const std::function<void(const PackUpload&)>& uploaded) {
  require(principal, Action::administer);
  const store::cluster::Link link(settings.cluster);
  const store::StateFolder state = existing_state(settings);
  store::migrate_state(state);
  const NamedLock alone = lock_exclusively(state);
  store::cluster::require_unfounded(link);
  store::Catalogue catalogue(state.catalogue());
  const PackUpload upload = move_packs_to_bucket(settings, principal, state, show);
  uploaded(upload);
  store::cluster::create_cluster_from(link, upload.state, catalogue);
  return catalogue.read(
      [](const store::Snapshot& now) { return store::tally_of(now, store::library_tally).pages; });
}

}  // namespace platen::services
