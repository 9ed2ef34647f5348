#pragma once

#include <functional>
#include <vector>

#include "iiif/presentation/annotations.hpp"
#include "imaging/render.hpp"
#include "services/context.hpp"
#include "store/pages/side.hpp"

// A page as it is published, with people's corrections and splits. Services take a page's text and
// pixels from here alone. The caller has asked the policy, as `permitted_page` does.
namespace platen::services {

/// The text of the whole scan. Throws Fault::busy, and has it made again, if its file is damaged.
iiif::PageText published_text(const Context& context, const store::Page& page);
/// The same for one canvas, in that canvas's coordinates.
iiif::PageText published_text(const Context& context, const store::Page& page,
                              const store::Side& side);

/// The page's counts of words and characters, and its excerpt. The catalogue has those of the OCR,
/// so for a corrected page this reads its text, once. The excerpt is empty if that cannot be done.
store::StoredText published_summary(const Context& context, const store::Page& page);

/// Brings what is made from the page's text in line with it: the search index and the captions.
/// Call it after a decision that changes the text.
void republish_text(const Context& context, const std::string& page_id);

/// The descriptions, notes and links of the page's listed illustrations, on the whole scan.
std::vector<iiif::Passage> published_remarks(const Context& context, const store::Page& page);

using PixelWork = std::function<void(const imaging::Master&, const imaging::RenderOptions&)>;
/// Runs `work` on the whole scan: on its stored tiles, or else on its master.
void with_published_pixels(const Context& context, const std::string& page_id,
                           const PixelWork& work);

}  // namespace platen::services
