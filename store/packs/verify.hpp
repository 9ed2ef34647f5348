#pragma once

#include <string>
#include <vector>

#include "store/catalogue/catalogue.hpp"
#include "store/state_folder.hpp"

namespace platen::store {

struct Verdict {
  std::int64_t files = 0;
  std::uint64_t bytes = 0;
  std::vector<Problem> problems;  ///< Their sources are paths in the state folder.
};

/// Hashes every file that the manifest or the catalogue lists, and queues the making of those that
/// are wrong. A pack that is still being made is sound if what it lists so far is.
Verdict verify_pack(Catalogue& catalogue, const StateFolder& state, const std::string& book_id);

/// What is wrong with a pack's file; empty if nothing is. Throws Fault::busy if that cannot be
/// told.
std::string fault_of(const std::filesystem::path& file, std::string_view sha256);

}  // namespace platen::store
