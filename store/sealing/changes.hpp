#pragma once

#include <string>

#include "store/books/records.hpp"
#include "store/database/editor.hpp"

namespace platen::store {

/// Records that the pack's manifest has been written, and shows the book as it was at `revision`.
struct SealPack {
  std::string book_id;
  std::uint64_t revision = 0;
  Seal seal;
};

/// Records that the pack's manifest is damaged, and has to be written again.
struct UnsealPack {
  std::string book_id;
};

void carry_out(Editor& editor, const SealPack& change);
void carry_out(Editor& editor, const UnsealPack& change);

}  // namespace platen::store
