#pragma once

#include <filesystem>
#include <vector>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/concurrency/pacer.hpp"
#include "support/settings/settings.hpp"

// Automatic copies of the catalogue, which is the one part of a state that cannot be made again.
namespace platen::store {

/// Their folders, the latest first.
std::vector<std::filesystem::path> catalogue_copies(const StateFolder& state);

/// Makes one if the catalogue has changed and the latest is old enough, and then removes the
/// oldest. Throws Fault::bad_master if the catalogue is damaged, so that it replaces no sound copy,
/// and Fault::disk_full if there is no room.
void copy_catalogue_if_due(const Catalogue& catalogue, const StateFolder& state,
                           const Settings::State& settings);

/// Does that in the background for as long as it lives, and logs any failure.
class CatalogueCopier {
 public:
  CatalogueCopier(const Catalogue& catalogue, const StateFolder& state,
                  const Settings::State& settings);
  ~CatalogueCopier();
  CatalogueCopier(const CatalogueCopier&) = delete;
  CatalogueCopier& operator=(const CatalogueCopier&) = delete;

 private:
  Pacer pacer_;
  Lane thread_;
};

}  // namespace platen::store
