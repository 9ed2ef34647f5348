#pragma once

#include <string_view>

#include "store/pages/stored_files.hpp"
#include "store/state_folder.hpp"
#include "support/io/byte_source.hpp"

namespace platen::store {

/// Puts a file into a pack's ocr/ as STEM.HASH.EXTENSION, unless an undamaged copy is there.
/// store/published/text.hpp reads such files back.
StoredFile store_text_file(const StateFolder& state, std::string_view book_id,
                           std::string_view stem, std::string_view extension,
                           const ByteSource& content);

}  // namespace platen::store
