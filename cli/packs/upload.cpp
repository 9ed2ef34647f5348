#include "cli/packs/upload.hpp"

#include <iostream>

#include "cli/packs/open_state.hpp"
#include "cli/progress.hpp"
#include "store/packs/upload.hpp"

namespace platen::cli {

NamedLock have_alone(const store::StateFolder& state) {
  auto lock = NamedLock::try_take(state.locks(), store::use_lock_name);
  if (!lock) fail(Fault::conflict, "{} is in use: stop its server first", state.root().string());
  return std::move(*lock);
}

store::StateFolder with_packs_in_bucket(const Settings& settings, const store::StateFolder& state) {
  if (settings.packs.bucket.empty() && state.bucket().empty())
    fail(Fault::bad_setting, "packs.bucket must name the place for the packs: s3://bucket/prefix");
  if (!state.bucket().empty()) {
    std::cout << fmt::format("The packs are in {} already.\n", state.bucket());
    return state;
  }
  const std::string bucket = bucket_in(settings);
  ProgressDisplay display;
  const std::int64_t files = store::upload_packs(
      state, bucket,
      [&](std::int64_t done, std::int64_t total) { display.show("Packs", done, total); });
  display.clear();
  std::cout << fmt::format("The packs are in {}: {}. {} is no longer used, and may be removed.\n",
                           bucket, counted(files, "file"), state.local_packs().string());
  return store::StateFolder(state.root(), bucket);
}

void upload_packs(const CommonOptions& options) {
  const Settings settings = start_with_settings(options);
  const store::StateFolder state = existing_state(settings);
  const NamedLock alone = have_alone(state);
  with_packs_in_bucket(settings, state);
}

}  // namespace platen::cli
