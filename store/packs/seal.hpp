#pragma once

#include <string>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// Brings a pack's manifest and the folders of its versions up to date with the catalogue, and then
/// removes the files that no page points to. Returns false, and does nothing, if the pack is in
/// use. Throws Fault::conflict if a newer release has written the pack.
bool seal_pack(Catalogue& catalogue, const StateFolder& state, const std::string& book_id,
               TileRecipe recipe);

/// If the pack's manifest is out of date, waits until the pack is not in use, and then does what
/// `seal_pack` does.
void seal_when_free(Catalogue& catalogue, const StateFolder& state, const std::string& book_id,
                    TileRecipe recipe);

/// The manifest's text; empty if it is missing.
std::string manifest_text(const StateFolder& state, std::string_view book_id);

/// Throws Fault::conflict, naming the file, if a newer release has written this manifest.
void refuse_newer_pack(const StateFolder& state, std::string_view book_id,
                       std::string_view manifest);

}  // namespace platen::store
