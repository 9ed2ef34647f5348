#pragma once

#include <optional>
#include <vector>

#include "iiif/text/page_text.hpp"
#include "store/packs/manifest.hpp"
#include "store/state_folder.hpp"

// The only reader of the text that packs hold. It applies people's corrections, so every format,
// the search index, the articles and the captions have the same words. Whatever else is to change a
// page's text goes into `published_text_in` and `published_text_key`.
namespace platen::store {

/// A page's text from any pack's folder, without blocks if it has none. Throws Fault::damaged_file,
/// naming the file, if that is missing or damaged, and Fault::busy if its bucket is out of reach.
iiif::PageText published_text_in(const std::filesystem::path& pack, const PackPage& page);

/// The same from the book's active pack, but nothing if the file is missing or damaged.
std::optional<iiif::PageText> published_text_of(const StateFolder& state, const Page& page);

/// The page's text in each superseded version, the latest first. Damaged files are left out.
std::vector<iiif::PageText> archived_texts_of(const Snapshot& catalogue, const StateFolder& state,
                                              Page page);

/// Differs whenever `published_text_of` may, for what is made from it. Empty if there is no text.
std::string published_text_key(const Page& page);

}  // namespace platen::store
