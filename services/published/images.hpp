#pragma once

#include "iiif/image/plan.hpp"
#include "services/access/policy.hpp"
#include "services/context.hpp"
#include "store/pages/side.hpp"
#include "store/published/page_finder.hpp"

// What the Image API asks about a page that `Context::pages` has found. It has no single service
// function, because its steps run on different threads.
namespace platen::services {

/// Whether anybody may have these pixels, so that no principal is needed: the page is open, or they
/// are a thumbnail that its book leaves open. `plan` is in the pixels of the whole scan.
inline bool is_open_to_all(const store::FoundPage& page, const store::Side& side,
                           const iiif::Plan& plan) {
  if (!page.restriction) return true;
  // A half's id may put the cut anywhere, which would make it a strip.
  const Rect canvas = side.cut == page.cut ? side.on(page.size) : Rect::of(page.size);
  return page.restriction->leaves_open(plan.region, canvas, plan.size);
}

/// For any identifier of the Image API. Throws as PageFinder::open.
iiif::RestrictionPointer restriction_of_image(const Context& context, std::string_view image_id);

/// Tells the indexer that the page's book is being read, so that its pages come first.
void note_reading(const Context& context, const store::FoundPage& page);

}  // namespace platen::services
