#pragma once

#include <string>
#include <vector>

#include "cli/startup.hpp"

// `platen manifest`, `thumbnails` and `import`, which read another library's IIIF documents.
namespace platen::cli {

struct RemoteOptions {
  CommonOptions common;
  std::string source;
  bool as_json = false;
  std::string out;
  std::string library;
  std::string size;
  std::string least;
  std::string most;
  bool is_square = false;
  bool follows_info = false;
  std::vector<std::string> tokens;
};

void show_manifest(const RemoteOptions& options);
/// False if an info.json could not be read.
bool show_thumbnails(const RemoteOptions& options);
/// False if anything failed.
bool import_books(const RemoteOptions& options);

}  // namespace platen::cli
