#include "server/gallery/call.hpp"

#include "imaging/render.hpp"
#include "support/text/strings.hpp"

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

std::uint64_t revision_seen(const Request& request, const Body* body) {
  if (const auto given = body ? body->count("revision") : std::nullopt) return *given;
  const std::string_view tag = trim(request.header("If-Match"), " W/\"");
  if (tag.empty() || tag == "*") return 0;
  const std::int64_t revision = parse_integer(tag).value_or(0);
  if (revision < 1) fail(Fault::bad_request, "If-Match must hold the record's ETag.");
  return revision;
}

}  // namespace platen::server
