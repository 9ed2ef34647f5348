#pragma once

#include "cli/startup.hpp"
#include "services/packs/upload.hpp"

namespace platen::cli {

/// Says where the packs are now.
void print_upload(const services::PackUpload& upload);

/// `platen pack upload`.
void upload_packs(const CommonOptions& options);

}  // namespace platen::cli
