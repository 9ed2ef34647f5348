#include "services/published/page.hpp"

#include <algorithm>

#include "indexer/illustrations/describe.hpp"
#include "services/background_work.hpp"
#include "store/illustrations/tables.hpp"
#include "store/packs/text_summary.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/published/text.hpp"
#include "support/error.hpp"
#include "support/log.hpp"

namespace platen::services {

iiif::PageText published_text(const Context& context, const store::Page& page) {
  if (auto text = store::published_text_of(context.state, page)) return std::move(*text);
  // Another version may have become active since the page was looked up.
  const store::Page latest =
      context.read([&](const store::Snapshot& now) { return store::listed_page(now, page.id); });
  if (latest.text.file != page.text.file) return published_text(context, latest);
  context.background->note_damage(page.id, store::text_step);
  fail(Fault::busy, "The stored text of page {} is damaged, and has to be made again.", page.id);
}

iiif::PageText published_text(const Context& context, const store::Page& page,
                              const store::Side& side) {
  return published_text(context, page).within(side.on(page.leaf.scan.size));
}

store::StoredText published_summary(const Context& context, const store::Page& page) {
  store::StoredText summary = page.text;
  if (page.corrections.empty()) return summary;
  const std::string key = store::published_text_key(page);
  auto counted = context.corrected_summaries.find(key);
  try {
    if (!counted) {
      store::StoredText made;
      store::summarise(published_text(context, page), made);
      counted = std::make_shared<const store::StoredText>(std::move(made));
      context.corrected_summaries.insert(key, counted, 1);
    }
  } catch (const Error& error) {
    log::debug(error.what());  // A book's list of pages is of use without it.
    summary.excerpt.clear();
    return summary;
  }
  summary.words = counted->words;
  summary.characters = counted->characters;
  summary.excerpt = counted->excerpt;
  return summary;
}

void republish_text(const Context& context, const std::string& page_id) {
  context.search->update_page(page_id);
  indexer::describe_illustrations(context, page_id);
}

std::vector<iiif::Passage> published_remarks(const Context& context, const store::Page& page) {
  std::vector<iiif::Passage> remarks;
  const auto illustrations = context.read(
      [&](const store::Snapshot& now) { return store::illustrations_of(now, page.id); });
  for (const store::Illustration& record : illustrations.all) {
    if (record.is_listed())
      std::ranges::move(store::passages_of(record, page.leaf.scan.size),
                        std::back_inserter(remarks));
  }
  return remarks;
}

void with_published_pixels(const Context& context, const std::string& page_id,
                           const PixelWork& work) {
  const auto found = context.pages->open(page_id, false);
  const store::OpenMaster& image = found.pixels();
  store::OpenMaster::guard(image.path, *image.file, [&] {
    work(image.master, {.scratch_folder = context.state.scratch()});
  });
}

}  // namespace platen::services
