#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "store/library/page_source.hpp"
#include "support/geometry.hpp"
#include "support/io/file.hpp"
#include "support/time.hpp"

// What the catalogue holds. Fields are stored by name and enumerators by number, so neither may
// change; a new field needs only a default, and a line in fields.hpp.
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

  bool operator==(const Pictures&) const = default;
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
  ByStep<Work> works;
  Moment withdrawn_at = 0;
  std::string successor;       ///< The page that stands for it, after a move or a conversion.
  bool has_lost_name = false;  ///< Since it was withdrawn, another page has had its file's name.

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
  bool operator==(const Page&) const = default;
};

struct Description {
  std::string title;
  std::vector<std::string> authors;
  std::string year;
  std::string doi;
  std::string ark;
  std::string language;
  std::string ocr_language;
  std::string rights;
  std::string attribution;
  std::string viewing_direction;
  std::string access;
  std::string identifier;  ///< At the Internet Archive.
  std::vector<std::pair<std::string, std::vector<std::string>>> metadata;

  bool operator==(const Description&) const = default;
};

struct Problem {
  std::string source;
  std::string cause;

  bool operator==(const Problem&) const = default;
};

enum class BookKind { folder = 0, zip = 1, pdf = 2, tiff = 3 };

/// What reading a book gives, beside its pages.
struct Binding {
  std::string path;
  BookKind kind = BookKind::folder;
  /// A hash of its files' names and stamps. Empty if it has to be read again.
  std::string signature;
  bool is_mounted_apart = false;  ///< On another file system than the library's own folder.
  Description description;
  std::vector<Problem> problems;

  bool operator==(const Binding&) const = default;
};

/// One without pages, such as a PDF that is refused, is only remembered and not listed.
struct Book {
  std::string id;
  Binding binding;
  Moment added_at = 0;  ///< When it first had pages; 0 if never.
  Moment withdrawn_at = 0;
  std::string successor;
  std::uint64_t read_job = 0;  ///< The one that reports its problems.

  bool operator==(const Book&) const = default;
};

/// Kept up to date for each book, and for the library.
struct Tally {
  struct Step {
    std::int64_t done = 0;
    std::int64_t failed = 0;
  };

  [[nodiscard]] const Step& of(JobType step) const { return steps.at(place_of(step)); }
  [[nodiscard]] std::int64_t left(JobType step) const {
    return pages - of(step).done - of(step).failed;
  }
  [[nodiscard]] std::int64_t failures() const {
    std::int64_t sum = 0;
    for (const Step& step : steps) sum += step.failed;
    return sum;
  }

  std::int64_t pages = 0;
  ByStep<Step> steps;
  std::int64_t illustrations = 0;
  std::int64_t with_text = 0;
  std::int64_t tiled = 0;
  std::int64_t tile_bytes = 0;  ///< Those of withdrawn pages too.
  std::uint64_t revision = 0;   ///< Grows with every change.
};

/// The last manifest that was written for a pack.
struct Seal {
  std::string manifest_sha256;
  Moment created_at = 0;
  Moment updated_at = 0;
  bool is_broken = false;  ///< The file has been found not to match.
};

enum class JobStatus { queued = 0, running = 1, done = 2, failed = 3, cancelled = 4 };

struct Job {
  std::uint64_t id = 0;
  JobType type = JobType::tiles;
  std::string book_id;
  std::string model;  ///< For `vision`.
  std::int64_t total = 0;
  std::int64_t done = 0;
  std::int64_t failed = 0;
  std::int64_t cancelled = 0;
  Moment created_at = 0;
  Moment started_at = 0;
  Moment finished_at = 0;
  Moment wanted_at = 0;           ///< When somebody last looked at its book.
  std::vector<Problem> problems;  ///< Of a job without tasks.

  [[nodiscard]] std::int64_t left() const { return total - done - failed - cancelled; }
  [[nodiscard]] JobStatus status() const {
    if (left() > 0) return started_at == 0 ? JobStatus::queued : JobStatus::running;
    if (cancelled > 0) return JobStatus::cancelled;
    return failed > 0 ? JobStatus::failed : JobStatus::done;
  }
};

enum class TaskState { queued = 0, failed = 1, cancelled = 2 };

/// A task that is done is removed.
struct Task {
  TaskKey key;
  std::string page_id;
  TaskState state = TaskState::queued;
  int attempts = 0;
  std::string cause;  ///< Of the last attempt's failure.
};

/// About the catalogue as a whole.
struct Ledger {
  std::uint64_t last_job = 0;
  std::int64_t withdrawals = 0;    ///< Of pages, ever.
  std::int64_t full_at_bytes = 0;  ///< The cap on tiles that a page last did not fit under.
  Moment empty_since = 0;          ///< Since when the library has shown no book.
  std::vector<Problem> problems;   ///< Folders that the last look could not read.
};

}  // namespace platen::store
