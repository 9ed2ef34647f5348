#include "server/gallery/call.hpp"

#include "imaging/render.hpp"

namespace platen::server {

void with_pixels(
    const Holdings& holdings, const std::string& page_id,
    const std::function<void(const imaging::Master&, const imaging::RenderOptions&)>& work) {
  const auto [found, master] = holdings.pages->open(page_id, false);
  const store::OpenMaster& image = found->tiles_as_master ? *found->tiles_as_master : *master;
  store::OpenMaster::guard(image.path, *image.file, [&] {
    work(image.master, {.scratch_folder = holdings.context.state.scratch()});
  });
}

}  // namespace platen::server
