#pragma once

#include "services/access/principal.hpp"
#include "services/progress.hpp"
#include "store/state_folder.hpp"
#include "support/settings/settings.hpp"

namespace platen::services {

struct PackUpload {
  store::StateFolder state;  ///< As it is afterwards, with its bucket.
  bool was_needed = false;   ///< False if the packs were in a bucket already.
  std::int64_t files = 0;
};

/// Moves a state folder's packs to packs.bucket. The caller holds `lock_exclusively`.
PackUpload move_packs_to_bucket(const Settings& settings, const Principal& principal,
                                const store::StateFolder& state, const ShowProgress& show);

/// The same for the state folder that the settings name, which nobody else may be using.
PackUpload upload_packs(const Settings& settings, const Principal& principal,
                        const ShowProgress& show);

}  // namespace platen::services
