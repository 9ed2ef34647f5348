#pragma once

#include <optional>
#include <string_view>

#include "iiif/text/page_text.hpp"
#include "store/packs/manifest.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// Puts a file into a pack's ocr/ as STEM.HASH.EXTENSION, unless it is there and whole.
StoredFile store_text_file(const StateFolder& state, std::string_view book_id,
                           std::string_view stem, std::string_view extension,
                           const ByteSource& content);

/// With its corrections, and without blocks if the page has no text. Nothing if its file is missing
/// or damaged. Throws Fault::busy if its bucket is out of reach.
std::optional<iiif::PageText> stored_text_of(const StateFolder& state, const Page& page);
std::optional<iiif::PageText> stored_text_in(const std::filesystem::path& pack, const Page& page);

/// The same from any pack's folder. Throws Fault::bad_master, naming the file.
iiif::PageText text_in_pack(const std::filesystem::path& folder, const PackPage& page);

/// Differs whenever `stored_text_of` may. Empty if there is no text.
std::string text_key_of(const Page& page);

}  // namespace platen::store
