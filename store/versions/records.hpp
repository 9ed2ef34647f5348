#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/pages/stored_files.hpp"
#include "support/time.hpp"

// The versions of a pack. The active version's text and images are those of the Page records.
// Tiles belong to no version.
namespace platen::store {

constexpr std::string_view indexer_as_maker = "indexer";

/// How a book's text is obtained.
struct TextRecipe {
  /// As the setting text.sources lists them, but with "supplied" expanded. Empty until text is
  /// read.
  std::vector<std::string> sources;
  std::string language;  ///< Tesseract's codes.

  [[nodiscard]] std::string key() const;
  bool operator==(const TextRecipe&) const = default;
};

enum class VersionStatus { active, candidate, unfinished, archived, pruned };

constexpr std::array<std::string_view, 5> version_statuses{"active", "candidate", "unfinished",
                                                           "archived", "pruned"};

constexpr std::string_view word_for(VersionStatus status) {
  return version_statuses.at(static_cast<std::size_t>(status));
}

/// One version of a book's text and page images, and how it was made.
struct PackVersion {
  std::uint32_t number = 1;
  std::uint32_t based_on = 0;
  TextRecipe text;
  ImageRecipe images;
  std::string made_by;
  std::string description;
  Moment created_at = 0;
  bool is_finished = false;
  /// The hash of the manifest in the version's own folder. Empty until that is written.
  std::string manifest_sha256;
  std::uint32_t predecessor = 0;  ///< The version that a rollback returns to.
  std::uint32_t superseded_by = 0;
  Moment superseded_at = 0;
  Moment pruned_at = 0;
  bool is_for_changed_files = false;
};

/// All the versions that a book has had, and which of them is active.
struct PackVersions {
  std::vector<PackVersion> all;  ///< By their numbers, from 1. None is ever removed.
  std::uint32_t active = 1;
  TextRecipe followed;  ///< What the settings and the book's description last asked for.

  /// Both overloads throw Fault::not_found if there is no such version.
  [[nodiscard]] const PackVersion& at(std::uint32_t number) const;
  [[nodiscard]] PackVersion& at(std::uint32_t number);

  [[nodiscard]] VersionStatus status_of(const PackVersion& version) const {
    if (version.number == active) return VersionStatus::active;
    if (version.pruned_at != 0) return VersionStatus::pruned;
    if (!version.is_finished) return VersionStatus::unfinished;
    return version.superseded_by == 0 ? VersionStatus::candidate : VersionStatus::archived;
  }
};

/// A page's text and image in a version that is not active.
struct VersionedPage {
  std::string page_id;
  std::string fingerprint;  ///< The fingerprint of the scan that the text and image are for.
  StoredText text;
  std::optional<PageImage> image;
};

}  // namespace platen::store
