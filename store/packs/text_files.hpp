#pragma once

#include <optional>
#include <string_view>

#include "iiif/text/page_text.hpp"
#include "store/catalogue/records.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// Puts a file into a pack's ocr/ as STEM.HASH.EXTENSION, unless it is there and whole.
StoredFile store_text_file(const StateFolder& state, std::string_view book_id,
                           std::string_view stem, std::string_view extension,
                           const ByteSource& content);

/// Without blocks if the page has no text. Nothing if its file is missing or damaged.
std::optional<iiif::PageText> stored_text_of(const StateFolder& state, const Page& page);

}  // namespace platen::store
