#pragma once

#include "services/packs/upload.hpp"

namespace platen::services {

/// Founds a cluster with all that the settings' state folder holds, and returns the number of its
/// pages. It first moves the packs to their bucket, and tells `uploaded` when they are there.
std::int64_t found_cluster(const Settings& settings, const Principal& principal,
                           const ShowProgress& show,
                           const std::function<void(const PackUpload&)>& uploaded);

}  // namespace platen::services
