#include "services/backup/backup.hpp"

#include "services/access/policy.hpp"
#include "services/workspace/locations.hpp"
#include "store/published/page_finder.hpp"
#include "support/error.hpp"

namespace platen::services {

store::BackupTotals back_up(const Context& context, const Principal& principal,
                            const std::filesystem::path& folder) {
  require(principal, Action::administer);
  return store::back_up(*context.catalogue, context.state, folder);
}

store::BackupTotals restore(const Settings& settings, const Principal& principal,
                            const std::filesystem::path& folder) {
  require(principal, Action::administer);
  if (settings.state.folder.empty())
    fail(Fault::bad_setting, "name the state folder to make with --state");
  const store::StateFolder state(std::filesystem::absolute(settings.state.folder));
  return store::restore(folder, state, store::recipe_of(settings));
}

indexer::RebuildReport rebuild_catalogue(const Settings& settings, const Principal& principal,
                                         const std::string& library) {
  require(principal, Action::administer);
  if (settings.cluster.is_on()) {
    fail(Fault::bad_setting,
         "cluster.nats is set: remove a node's catalogue, and it takes a new one from its cluster");
  }
  const store::StateFolder state = state_with_packs(settings);
  const NamedLock alone = lock_exclusively(state);
  const auto opened = library_of(state, settings, library);
  hide_state(*opened, state);
  return indexer::rebuild_catalogue(settings, *opened, state);
}

}  // namespace platen::services
