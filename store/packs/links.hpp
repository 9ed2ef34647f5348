#pragma once

#include <filesystem>

namespace platen::store {

/// Gives a file a second name, which replaces any other file of that name. It is copied where the
/// file system has no hard links. False if there is no such file.
bool share_file(const std::filesystem::path& file, const std::filesystem::path& name);

}  // namespace platen::store
