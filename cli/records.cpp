#include "cli/records.hpp"

#include "store/cluster/joining.hpp"

namespace platen::cli {
namespace {

std::unique_ptr<store::cluster::Link> joined(const Settings& settings,
                                             const store::StateFolder& state) {
  if (!settings.cluster.is_on()) return nullptr;
  auto link = std::make_unique<store::cluster::Link>(settings.cluster);
  store::cluster::join(*link, state);
  return link;
}

}  // namespace

Records::Records(const Settings& settings, const store::StateFolder& state)
    : link_(joined(settings, state)),
      in_use_(NamedLock::take(state.locks(), store::use_lock_name, NamedLock::Mode::shared)),
      catalogue_(state.catalogue()),
      search_(catalogue_, state) {
  if (link_) replica_.emplace(*link_, catalogue_);
}

}  // namespace platen::cli
