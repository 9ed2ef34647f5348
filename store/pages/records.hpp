#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "iiif/text/corrections.hpp"
#include "store/pages/leaf.hpp"
#include "store/pages/stored_files.hpp"
#include "store/steps/records.hpp"
#include "support/time.hpp"

namespace platen::store {

/// The types that a person can choose for a page.
constexpr std::array<std::string_view, 7> page_types{
    "content", "cover", "plate", "blank", "advertisement", foldout_type, target_type};

/// The sum of a page's illustrations.
struct Pictures {
  std::int64_t count = 0;      ///< Of those that are listed.
  std::string detector;        ///< The version of the built-in one that has looked for them.
  std::string described_from;  ///< The hash of the text that their captions and tags are from.

  int ink = -1;    ///< Of every 10,000 pixels inside the margins; -1 until the detector has looked.
  int paper = -1;  ///< Their median grey, from 0 to 255.

  bool operator==(const Pictures&) const = default;
};

/// What the indexer makes of a page among its neighbours.
struct PageFacts {
  std::string type;
  std::string number;
  bool is_spread = false;  ///< The scan shows two facing pages.
  std::string spread_with;

  bool operator==(const PageFacts&) const = default;
};

/// What people have decided. No automatic run changes it.
struct PageDecisions {
  std::optional<std::string> type;
  std::optional<std::string> number;
  std::optional<bool> is_spread;
  std::optional<std::string> spread_with;
  int cut = 0;  ///< Where it is split into two canvases, in 10,000ths of its width; 0 if it is not.
  bool needs_transcription = false;
  bool is_verified = false;

  bool operator==(const PageDecisions&) const = default;
};

/// What manifests and image requests need of a page, so that they read one record. A subject with
/// more to keep for a page has a table of its own, by the page's id.
struct Page {
  std::string id;
  std::string book_id;
  std::uint32_t index = 0;
  Leaf leaf;
  std::string sha256;  ///< Of the file or ZIP member. Empty until a task has read it.
  StoredTiles tiles;
  StoredText text;
  Pictures pictures;
  std::optional<PageImage> image;
  PageFacts proposed;
  PageDecisions decided;
  std::vector<iiif::Correction> corrections;
  std::uint64_t revision = 1;  ///< Grows when `decided` or `corrections` change.
  std::vector<Work> works = std::vector<Work>(least_step_values);
  Moment withdrawn_at = 0;
  std::string successor;       ///< The page that stands for it, after a move or a conversion.
  bool has_lost_name = false;  ///< Since it was withdrawn, another page has had its file's name.
  std::string access_when_withdrawn;  ///< Its book's, which may have been opened since.

  [[nodiscard]] Work& work(StepId step) { return value_for(works, step); }
  [[nodiscard]] Work work(StepId step) const { return value_for(works, step); }
  /// The files that are in use, each with its role.
  [[nodiscard]] std::vector<std::pair<std::string_view, StoredFile>> files() const {
    std::vector<std::pair<std::string_view, StoredFile>> all;
    if (has_current_tiles())
      all.emplace_back("tiles", StoredFile{tiles.path, tiles.sha256, tiles.bytes});
    if (!text.file.path.empty()) all.emplace_back("text", text.file);
    if (!text.original.path.empty()) all.emplace_back("original_text", text.original);
    return all;
  }
  [[nodiscard]] bool is_withdrawn() const { return withdrawn_at != 0; }
  /// Tiles outlast a change of the file, until its hash shows whether the content changed too.
  [[nodiscard]] bool has_current_tiles() const {
    return !tiles.path.empty() && tiles.source_sha256 == sha256 &&
           tiles.source_number == leaf.scan.source.number;
  }
  [[nodiscard]] bool has_current_image() const {
    return image && image->fingerprint == leaf.scan.fingerprint &&
           (sha256.empty() || image->source_sha256 == sha256);
  }
  [[nodiscard]] bool has_text() const { return text.words > 0 || !corrections.empty(); }

  // A person's word goes before that of the book's files, and theirs before the indexer's.
  [[nodiscard]] std::string number() const {
    return decided.number.value_or(leaf.label.empty() ? proposed.number : leaf.label);
  }
  [[nodiscard]] std::string type() const {
    // The Internet Archive calls every page normal that nobody has called otherwise.
    // Its foldouts, maps and illustrations may be plates, or tables and lists.
    const bool may_be_plate =
        leaf.type == "foldout" || leaf.type == "map" || leaf.type.starts_with("illustration");
    const bool is_open = leaf.type.empty() || (leaf.type == "normal" && !proposed.type.empty()) ||
                         (may_be_plate && proposed.type == "plate");
    return decided.type.value_or(is_open ? proposed.type : leaf.type);
  }
  [[nodiscard]] bool shows_two_pages() const {
    return decided.cut > 0 || decided.is_spread.value_or(proposed.is_spread);
  }
  [[nodiscard]] std::string spread_with() const {
    return decided.spread_with.value_or(proposed.spread_with);
  }
  [[nodiscard]] bool is_spread() const { return shows_two_pages() || !spread_with().empty(); }
  bool operator==(const Page&) const = default;
};

/// The page's printed number, or else its place in brackets.
std::string label_of(const Page& page);

}  // namespace platen::store
