#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "services/context.hpp"
#include "services/progress.hpp"

// Making, switching and removing the versions of a book's pack. `book` is its id, or its path in
// the library.
namespace platen::services {

struct StoredVersion {
  store::PackVersion record;
  store::VersionStatus status;
  std::string manifest_sha256;   ///< Empty while it has no manifest.
  std::filesystem::path folder;  ///< Empty if it has none.
};

std::vector<StoredVersion> stored_versions(const Context& context, const Principal& principal,
                                           std::string_view book);

/// How a new version is to differ from the active one.
struct VersionRequest {
  std::string book;
  std::string description;  ///< Empty for one that says how it is made.
  std::string made_by;
  std::vector<std::string> text_sources;
  std::string language;
  std::optional<store::ImageRecipe> images;  ///< With a quality of 0, it has no page images.
};

struct MadeVersion {
  std::uint32_t number = 0;
  bool is_finished = false;  ///< If not, the same request does what is left.
  std::vector<store::Problem> problems;
  std::int64_t pages_emptied =
      0;  ///< Those that have text in the active version, and none in this.
  bool has_lost_all_text = false;  ///< Then it should not be activated unseen.
  bool has_images = false;
};

// These two make a candidate, and need the context's library.
MadeVersion make_version(const Context& context, const Principal& principal,
                         const VersionRequest& request, const ShowProgress& show);
/// With the page images that the request must name, and the active version's text.
MadeVersion make_page_images(const Context& context, const Principal& principal,
                             const VersionRequest& request, const ShowProgress& show);

struct VersionSwitch {
  std::string title;
  std::uint32_t active = 0;
  std::uint32_t archived = 0;
  std::int64_t pages_to_read = 0;  ///< Whose text the indexer has yet to read.
};

/// Serves the version with this number, or else the latest candidate.
VersionSwitch activate_version(const Context& context, const Principal& principal,
                               std::string_view book, std::optional<std::uint32_t> number);
/// Serves the version that the active one has replaced.
VersionSwitch roll_back_version(const Context& context, const Principal& principal,
                                std::string_view book);

/// Removes these versions for good, or without any all that are superseded. Returns their numbers.
std::vector<std::uint32_t> prune_versions(const Context& context, const Principal& principal,
                                          std::string_view book,
                                          std::vector<std::uint32_t> numbers);

}  // namespace platen::services
