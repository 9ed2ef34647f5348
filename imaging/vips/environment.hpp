#pragma once

namespace platen::imaging::vips {

/// libvips starts on first use, and would then add to the environment while other threads read it.
/// Call this before there are threads.
void prepare_environment();

}  // namespace platen::imaging::vips
