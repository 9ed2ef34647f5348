#pragma once

#include "indexer/worker/worker_tools.hpp"
#include "store/pages/records.hpp"
#include "store/pages/stored_files.hpp"

namespace platen::indexer {

/// Stores a page's image for other tools, unless it has that one already.
struct ImageTask {
  static constexpr std::string_view routine = "make a page's image";
  using Result = store::PageImage;

  store::Page page;
  store::ImageRecipe recipe;
};

/// Throws Fault::changed if the master is away, or is not as the catalogue has it.
store::PageImage run_task(const ImageTask& task, WorkerTools& tools);

/// The box on the page around a box of its image.
Rect on_page(const Rect& box, const store::PageImage& image, Size page);

}  // namespace platen::indexer
