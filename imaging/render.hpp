#pragma once

#include <filesystem>
#include <functional>

#include "iiif/image/plan.hpp"
#include "imaging/masters/master.hpp"
#include "support/io/spool.hpp"

namespace platen::imaging {

struct RenderOptions {
  int quality = 85;
  Blocks blocks = Blocks::share;
  std::filesystem::path scratch_folder;
  std::function<void()> checkpoint;  ///< Called between strips; may throw to stop the work.
};

/// Makes the image file that a plan asks for. Its bytes do not depend on what is cached.
Spool render(const Master& master, const iiif::Plan& plan, const RenderOptions& options);

/// The pixels that `render` would encode.
RowsPointer render_rows(const Master& master, const iiif::Plan& plan, const RenderOptions& options);

/// The JPEG that a plan asks for, if the master holds it ready-made, as a TIFF may hold a tile.
std::optional<std::string> embedded_jpeg(const Master& master, const iiif::Plan& plan);

/// What rendering a plan would take, for deciding where and when to run it.
struct RenderCost {
  std::size_t memory = 0;  ///< Apart from what decoders reserve as they run.
  Pixels source_pixels = 0;
  std::optional<std::size_t> level_to_unpack;  ///< Set if a level has to be decoded whole first.
};

/// Decodes nothing.
RenderCost estimate_cost(const Master& master, const iiif::Plan& plan);

}  // namespace platen::imaging
