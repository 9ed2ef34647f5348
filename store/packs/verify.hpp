#pragma once

#include <string>
#include <vector>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

/// What `verify_pack` has checked, and what it has found wrong.
struct Verdict {
  std::int64_t files = 0;
  std::uint64_t bytes = 0;
  std::vector<Problem> problems;  ///< Each `source` is a path in the state folder.
};

/// Hashes every file that the manifest or the catalogue lists, and queues the work to make wrong
/// files again. A pack that is still being made passes if the files listed so far are sound.
Verdict verify_pack(Catalogue& catalogue, const StateFolder& state, const std::string& book_id);

/// Says what is wrong with a pack's file, or returns "" if it matches the hash. Throws Fault::busy
/// if the file cannot be checked just now.
std::string fault_of(const std::filesystem::path& file, std::string_view sha256);

}  // namespace platen::store
