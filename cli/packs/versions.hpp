#pragma once

#include "cli/startup.hpp"

namespace platen::cli {

/// The flags of the commands for versions. A book is named by its id, or by its path in the
/// library.
struct VersionOptions {
  CommonOptions common;
  std::string book;
  std::string library;
  std::vector<std::uint32_t> versions;
  bool as_json = false;

  // For a new version:
  std::vector<std::string> sources;
  std::string language;
  std::string description;
  std::string made_by;
  bool activates = false;
  bool with_images = false;
  bool without_images = false;
  store::ImageRecipe images{.quality = 90, .dpi = 300};

  // For comparing:
  std::string truth;
  std::string html;
};

void list_versions(const VersionOptions& options);
// Both are false if a page has failed.
bool create_version(const VersionOptions& options);
/// A new active version, with page images and the same text.
bool extract_images(VersionOptions options);
void activate(const VersionOptions& options);
void roll_back(const VersionOptions& options);
void prune(const VersionOptions& options);
void compare(const VersionOptions& options);

}  // namespace platen::cli
