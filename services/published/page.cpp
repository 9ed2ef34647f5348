#include "services/published/page.hpp"

#include <algorithm>

#include "services/background_work.hpp"
#include "store/catalogue/presentation.hpp"
#include "store/packs/text_files.hpp"
#include "support/error.hpp"

namespace platen::services {

iiif::PageText published_text(const Context& context, const store::Page& page) {
  if (auto text = store::stored_text_of(context.state, page)) return std::move(*text);
  // Another version may have become active since the page was looked up.
  const store::Page latest =
      context.read([&](const store::Snapshot& now) { return now.listed_page(page.id); });
  if (latest.text.file != page.text.file) return published_text(context, latest);
  context.background->note_damage(page.id, store::JobType::text);
  fail(Fault::busy, "The stored text of page {} is damaged, and has to be made again.", page.id);
}

iiif::PageText published_text(const Context& context, const store::Page& page,
                              const store::Side& side) {
  return published_text(context, page).within(side.on(page.leaf.scan.size));
}

std::vector<iiif::Passage> published_remarks(const Context& context, const store::Page& page) {
  std::vector<iiif::Passage> remarks;
  const auto illustrations =
      context.read([&](const store::Snapshot& now) { return now.illustrations_of(page.id); });
  for (const store::Illustration& record : illustrations.all) {
    if (record.is_listed())
      std::ranges::move(store::passages_of(record, page.leaf.scan.size),
                        std::back_inserter(remarks));
  }
  return remarks;
}

void with_published_pixels(const Context& context, const std::string& page_id,
                           const PixelWork& work) {
  const auto [found, master] = context.pages->open(page_id, false);
  const store::OpenMaster& image = found->tiles_as_master ? *found->tiles_as_master : *master;
  store::OpenMaster::guard(image.path, *image.file, [&] {
    work(image.master, {.scratch_folder = context.state.scratch()});
  });
}

}  // namespace platen::services
