#include "cli/packs/upload.hpp"

#include <iostream>

#include <fmt/core.h>

#include "cli/progress.hpp"

namespace platen::cli {

void print_upload(const services::PackUpload& upload) {
  const store::StateFolder& state = upload.state;
  if (!upload.was_needed) {
    std::cout << fmt::format("The packs are in {} already.\n", state.packs().string());
    return;
  }
  std::cout << fmt::format("The packs are in {}: {}. {} is no longer used, and may be removed.\n",
                           state.packs().string(), counted(upload.files, "file"),
                           state.local_packs().string());
}

void upload_packs(const CommonOptions& options) {
  ProgressDisplay display;
  const auto upload =
      services::upload_packs(start_with_settings(options), user(), display.of("Packs"));
  display.clear();
  print_upload(upload);
}

}  // namespace platen::cli
