#include "services/packs/upload.hpp"

#include "services/access/policy.hpp"
#include "services/workspace/locations.hpp"
#include "store/packs/upload.hpp"
#include "support/error.hpp"

namespace platen::services {

PackUpload move_packs_to_bucket(const Settings& settings, const Principal& principal,
                                const store::StateFolder& state, const ShowProgress& show) {
  require(principal, Action::administer);
  if (!state.bucket().empty()) return {state};
  const std::string bucket = bucket_in(settings);
  if (bucket.empty())
    fail(Fault::bad_setting, "packs.bucket must name the place for the packs: s3://bucket/prefix");
  return {store::StateFolder(state.root(), bucket), true, store::upload_packs(state, bucket, show)};
}

PackUpload upload_packs(const Settings& settings, const Principal& principal,
                        const ShowProgress& show) {
  const store::StateFolder state = existing_state(settings);
  const NamedLock alone = lock_exclusively(state);
  return move_packs_to_bucket(settings, principal, state, show);
}

}  // namespace platen::services
