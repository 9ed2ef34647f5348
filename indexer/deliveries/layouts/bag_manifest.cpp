#include "indexer/deliveries/layouts/bag_manifest.hpp"

#include <algorithm>

#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// Only these three characters are escaped, so any other per cent sign stands for itself.
std::string unescaped_path(std::string_view written) {
  std::string path;
  while (!written.empty()) {
    const std::string escape = to_lower(written.substr(0, 3));
    const bool is_escape = escape == "%0a" || escape == "%0d" || escape == "%25";
    char letter = written.front() == '\\' ? '/' : written.front();
    if (is_escape && escape != "%25") letter = escape == "%0a" ? '\n' : '\r';
    path += letter;
    written.remove_prefix(is_escape ? 3 : 1);
  }
  return path.starts_with("./") ? path.substr(2) : path;
}

}  // namespace

BagManifest read_bag_manifest(std::string bytes) {
  auto text = to_utf8_or_western(std::move(bytes));
  if (!text) fail(Fault::damaged_file, "it is not text in UTF-8, UTF-16 or Windows-1252");
  if (!contains(*text, "\n")) std::ranges::replace(*text, '\r', '\n');
  BagManifest manifest;
  std::size_t number = 0;
  for (std::string_view line : split(*text, '\n')) {
    ++number;
    if (line = trim(line); line.empty()) continue;
    const std::size_t space = std::min(line.find_first_of(" \t"), line.size());
    const std::string checksum = to_lower(line.substr(0, space));
    std::string_view written = trim(line.substr(space));
    if (written.starts_with('*')) written.remove_prefix(1);  // As md5sum marks a binary file.
    std::string path = unescaped_path(written);
    if (path.empty() || checksum.find_first_not_of("0123456789abcdef") != std::string::npos) {
      manifest.complaints.push_back(fmt::format(
          "line {}: it is not a checksum followed by a path: make the bag again", number));
    } else if (path.starts_with('/') || std::ranges::count(split(path, '/'), "..") > 0) {
      manifest.complaints.push_back(
          fmt::format("line {}: {} leads out of the bag, and is not read: remove the line", number,
                      printable(path)));
    } else {
      manifest.lines.push_back({number, checksum, std::move(path)});
    }
  }
  return manifest;
}

}  // namespace platen::indexer
