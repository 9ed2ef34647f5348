#include "services/workspace/open_catalogue.hpp"

#include "store/cluster/joining.hpp"
#include "store/migrations/migrate.hpp"
#include "store/recovery/catalogue_safety.hpp"

namespace platen::services {
namespace {

/// `advice` follows the error if the catalogue is damaged.
auto with_advice(const std::string& advice, const auto& open) {
  try {
    return open();
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
    throw Error(error.fault(), error.what() + advice);
  }
}

store::Catalogue opened_unless_lost(const store::StateFolder& state) {
  store::refuse_lost_catalogue(state);
  return with_advice(store::recovery_advice(state),
                     [&] { return store::Catalogue(state.catalogue()); });
}

/// Upgrades the catalogue if it is of an older release, and joins the cluster if there is one.
std::unique_ptr<store::cluster::Link> prepared(const Settings& settings,
                                               const store::StateFolder& state) {
  if (!settings.cluster.is_on()) {
    with_advice(store::recovery_advice(state), [&] { store::migrate_state(state); });
    return nullptr;
  }
  auto link = std::make_unique<store::cluster::Link>(settings.cluster);
  const std::string advice = fmt::format(
      ".\nRemove {}, and this node takes a new one from its cluster", state.catalogue().string());
  with_advice(advice, [&] {
    store::migrate_state(state);
    if (store::has_catalogue(state)) const store::Catalogue readable(state.catalogue());
  });
  store::cluster::join(*link, state);
  return link;
}

}  // namespace

OpenCatalogue::OpenCatalogue(const Settings& settings, const store::StateFolder& state)
    : link_(prepared(settings, state)),
      in_use_(NamedLock::take(state.locks(), store::use_lock_name, NamedLock::Mode::shared)),
      catalogue_(opened_unless_lost(state)),
      search_(catalogue_, state) {
  if (link_) replica_.emplace(*link_, catalogue_);
}

}  // namespace platen::services
