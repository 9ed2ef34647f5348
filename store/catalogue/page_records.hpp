#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "iiif/text/corrections.hpp"
#include "store/library/page_source.hpp"
#include "support/geometry.hpp"
#include "support/io/file.hpp"
#include "support/time.hpp"

// What the catalogue holds for a page, by the rules of records.hpp.
namespace platen::store {

/// What reading a page's headers gives.
struct Scan {
  PageSource source;
  FileStamp stamp;  ///< Of `source.file`.
  std::string fingerprint;
  Size size;  ///< Upright.
  bool has_colour = false;
  bool has_alpha = false;
  int rotation = 0;  ///< Degrees clockwise that make it upright, after any mirroring.
  bool is_mirrored = false;
  int dpi = 0;  ///< 0 if the file does not say.

  bool operator==(const Scan&) const = default;
};

/// A file that may hold a page's text.
struct TextSource {
  PageSource source;
  FileStamp stamp;
  int place = -1;  ///< If it is for the whole book: the page's index.
  int page_count = 0;
  // The same, with the leaves that the book leaves out.
  int scan_place = 0;
  int scan_count = 0;

  bool operator==(const TextSource&) const = default;
};

/// A scan with what the book's other files say about it.
struct Leaf {
  Scan scan;
  std::string label;  ///< The printed number, or empty.
  std::string type;   ///< Such as "cover" or "title"; empty if unknown.
  int dpi = 0;
  std::vector<TextSource> texts;

  bool operator==(const Leaf&) const = default;
};

struct TileRecipe {
  Pixels tile_size = 0;
  int jpeg_quality = 0;

  bool operator==(const TileRecipe&) const = default;
};

struct StoredTiles {
  std::string path;  ///< In the pack. Empty if there are none.
  std::string sha256;
  std::uint64_t bytes = 0;
  std::int64_t changed_ns = 0;  ///< Of the file, when it was last seen whole.
  std::string source_sha256;
  int source_number = 0;
  TileRecipe recipe;

  bool operator==(const StoredTiles&) const = default;
};

struct StoredFile {
  std::string path;  ///< In the pack. Empty if there is none.
  std::string sha256;
  std::uint64_t bytes = 0;

  bool operator==(const StoredFile&) const = default;
};

struct StoredText {
  std::string source;   ///< As text.sources names it. Empty if none had text.
  int confidence = -1;  ///< The mean, in per cent; -1 if unknown.
  std::int64_t words = 0;
  std::int64_t characters = 0;
  std::int64_t pictures = 0;  ///< That it marks or describes.
  std::string excerpt;
  StoredFile file;
  StoredFile original;
  std::vector<std::string> available;  ///< The formats of the supplied files.
  std::string recipe;                  ///< The settings that it was chosen under.
  std::string made_from;  ///< For recognised text: the engine's configuration and the image.

  bool operator==(const StoredText&) const = default;
};

/// The sum of a page's illustrations.
struct Pictures {
  std::int64_t count = 0;      ///< Of those that are listed.
  std::string detector;        ///< The version of the built-in one that has looked for them.
  std::string described_from;  ///< The hash of the text that their captions and tags are from.

  int ink = -1;    ///< Of every 10,000 pixels inside the margins; -1 until the detector has looked.
  int paper = -1;  ///< Their median grey, from 0 to 255.

  bool operator==(const Pictures&) const = default;
};

/// How the page images for other tools are made.
struct ImageRecipe {
  int quality = 0;   ///< 0 if there are none.
  int dpi = 0;       ///< 0 keeps each scan's.
  int rotation = 0;  ///< Degrees clockwise.
  bool deskews = false;
  bool binarises = false;
  bool is_read = false;  ///< Tesseract reads these, and not the masters.

  bool operator==(const ImageRecipe&) const = default;
};

struct PageImage {
  std::string sha256;
  std::uint64_t bytes = 0;
  std::string source_sha256;
  std::string fingerprint;
  ImageRecipe recipe;
  Size size;
  int dpi = 0;      ///< 0 if the scan's is unknown.
  double skew = 0;  ///< Degrees that it has been turned clockwise, to make its lines level.
  /// The page's (x, y) lies at (ax + by + c, dx + ey + f).
  std::array<double, 6> from_page{};

  bool operator==(const PageImage&) const = default;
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

/// `illustrations` are found by the built-in detector, and `vision` asks a model over HTTP.
enum class JobType { scan = 0, read = 1, tiles = 2, text = 3, illustrations = 4, vision = 5 };

/// Those that every page goes through, in the order in which they are done: the quick ones first.
inline constexpr std::array usual_steps{JobType::tiles, JobType::illustrations, JobType::text};

/// Whether its jobs are made of one task for each page.
constexpr bool is_step(JobType type) {
  return type != JobType::scan && type != JobType::read;
}

template <class Value>
using ByStep = std::array<Value, 4>;

constexpr std::size_t place_of(JobType step) {
  return static_cast<std::size_t>(step) - static_cast<std::size_t>(JobType::tiles);
}

struct TaskKey {
  std::uint64_t job = 0;  ///< 0 for no task.
  std::uint32_t number = 0;

  bool operator==(const TaskKey&) const = default;
};

enum class Progress {
  pending = 0,
  done = 1,
  failed = 2,   ///< A crash or a timeout, which may not happen again.
  damaged = 3,  ///< The master is at fault.
};

/// How far one step has come with a page.
struct Work {
  Progress progress = Progress::pending;
  TaskKey task;  ///< There is at most one.

  bool operator==(const Work&) const = default;
};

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
  ByStep<Work> works;
  Moment withdrawn_at = 0;
  std::string successor;       ///< The page that stands for it, after a move or a conversion.
  bool has_lost_name = false;  ///< Since it was withdrawn, another page has had its file's name.
  std::string access_when_withdrawn;  ///< Its book's, which may have been opened since.

  [[nodiscard]] Work& work(JobType step) { return works.at(place_of(step)); }
  [[nodiscard]] const Work& work(JobType step) const { return works.at(place_of(step)); }
  /// Those that are in use, each with its role.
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

}  // namespace platen::store
