#pragma once

#include <string>
#include <vector>

#include "cli/startup.hpp"

namespace platen::cli {

/// The flags of `pack list`, `verify` and `export`. A book is named by its id, or by its path in
/// the library.
struct PackOptions {
  CommonOptions common;
  std::vector<std::string> books;  ///< All if empty.
  bool as_json = false;
  std::string book;
  std::string out;
  std::string base_url = "http://localhost:8000";
};

void list_packs(const PackOptions& options);
/// False if anything is wrong.
bool verify_packs(const PackOptions& options);
void export_pack(const PackOptions& options);

}  // namespace platen::cli
