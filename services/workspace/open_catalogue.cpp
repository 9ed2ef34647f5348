#include "services/workspace/open_catalogue.hpp"

#include "store/catalogue_safety.hpp"
#include "store/cluster/joining.hpp"

namespace platen::services {
namespace {

/// `advice` follows the error if it is damaged.
store::Catalogue opened(const store::StateFolder& state, const std::string& advice) {
  try {
    return store::Catalogue(state.catalogue());
  } catch (const Error& error) {
    if (error.fault() != Fault::bad_master) throw;
    throw Error(error.fault(), error.what() + advice);
  }
}

store::Catalogue opened_unless_lost(const store::StateFolder& state) {
  store::refuse_lost_catalogue(state);
  return opened(state, store::recovery_advice(state));
}

std::unique_ptr<store::cluster::Link> joined(const Settings& settings,
                                             const store::StateFolder& state) {
  if (!settings.cluster.is_on()) return nullptr;
  auto link = std::make_unique<store::cluster::Link>(settings.cluster);
  if (store::has_catalogue(state)) {
    opened(state, fmt::format(".\nRemove {}, and this node takes a new one from its cluster",
                              state.catalogue().string()));
  }
  store::cluster::join(*link, state);
  return link;
}

}  // namespace

OpenCatalogue::OpenCatalogue(const Settings& settings, const store::StateFolder& state)
    : link_(joined(settings, state)),
      in_use_(NamedLock::take(state.locks(), store::use_lock_name, NamedLock::Mode::shared)),
      catalogue_(opened_unless_lost(state)),
      search_(catalogue_, state) {
  if (link_) replica_.emplace(*link_, catalogue_);
}

}  // namespace platen::services
