#include "store/books/records.hpp"

#include <algorithm>

namespace platen::store {

std::vector<std::string> BookSource::collection_paths() const {
  if (collections) return *collections;
  std::vector<std::string> folders;
  for (auto slash = path.find('/'); slash != std::string::npos; slash = path.find('/', slash + 1))
    folders.push_back(path.substr(0, slash));
  return folders;
}

void BookSource::keep_closed(const Description& before) {
  const bool is_stated = !description.access.empty() && !has_moved_closed;
  if (before.is_open() || is_stated) return;
  if (description.is_open()) {
    problems.push_back(
        {path,
         "it was restricted before it moved, wholly or in part, and stays so until a TOML file "
         "states its access"});
    description.open_thumbnails = before.open_thumbnails;
  } else if (description.open_thumbnails != before.open_thumbnails) {
    description.open_thumbnails =
        std::min(description.open_thumbnails.value_or(0), before.open_thumbnails.value_or(0));
  }
  if (description.access != "login") description.access = before.access;
  has_moved_closed = true;
}

}  // namespace platen::store
