#pragma once

namespace platen::imaging::vips {

/// Sets the environment variable that libvips would set when it starts on first use, while other
/// threads may be reading the environment. Call this before there are threads.
void prepare_environment();

}  // namespace platen::imaging::vips
