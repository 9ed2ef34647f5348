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

/// The folders of the copies, the latest first.
std::vector<std::filesystem::path> catalogue_copies(const StateFolder& state);

/// Makes a copy if the catalogue has changed and the latest copy is old enough, and then removes
/// the oldest. Throws Fault::damaged_file if the catalogue is damaged, so that no sound copy is
/// replaced, and Fault::disk_full if there is no room.
void copy_catalogue_if_due(const Catalogue& catalogue, const StateFolder& state,
                           const Settings::State& settings);

/// Calls `copy_catalogue_if_due` on a background thread until it is destroyed, and logs any
/// failure.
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
