#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "store/books/description.hpp"
#include "store/steps/records.hpp"
#include "support/geometry.hpp"
#include "support/time.hpp"

namespace platen::store {

/// A file that could not be used, for staff to read.
struct Problem {
  std::string source;
  std::string cause;

  bool operator==(const Problem&) const = default;
};

enum class BookKind {
  folder = 0,
  zip = 1,
  pdf = 2,
  tiff = 3,
  image = 4,  ///< A single object, such as a photograph. It is not paged.
};

constexpr std::array<std::string_view, 5> book_kinds{"folder", "zip", "pdf", "tiff", "image"};

constexpr std::string_view word_for(BookKind kind) {
  return book_kinds.at(static_cast<std::size_t>(kind));
}

/// Where a book lies in the library, and what its files say about it.
struct BookSource {
  std::string path;
  BookKind kind = BookKind::folder;
  /// A hash of its files' names and stamps. Empty if it has to be read again.
  std::string signature;
  bool is_mounted_apart = false;  ///< On another file system than the library's own folder.
  Description description;
  std::vector<Problem> problems;
  bool has_moved_closed = false;  ///< Then only a file that says so opens it.
  std::string layout;             ///< Such as "METS". Empty if the first release has read the book.
  std::string delivery;           ///< The folder whose listing the book was found in.
  /// The paths of the collections that it is in, from the top down and without the library itself.
  /// Nothing if they are just the folders above it.
  std::optional<std::vector<std::string>> collections;
  /// The folders, or the ZIP, that hold its masters; empty if that is only `path`.
  std::vector<std::string> holders;
  int cover = -1;  ///< The index of the page that its files name as the cover, or -1.

  /// `collections`, or else the folders above it.
  [[nodiscard]] std::vector<std::string> collection_paths() const;
  /// For a book with pages that were restricted as `before` says, in another place. Unless a file
  /// states the book's access, it becomes as closed, and has a problem that says so.
  void keep_closed(const Description& before);

  bool operator==(const BookSource&) const = default;
};

/// A book without pages, such as a PDF that is refused, is only remembered and not listed.
struct Book {
  std::string id;
  BookSource source;
  Moment added_at = 0;  ///< When it first had pages; 0 if never.
  Moment withdrawn_at = 0;
  std::string successor;
  std::uint64_t read_job = 0;  ///< The job that reports its problems.
  Moment signed_off_at = 0;
  /// If it was withdrawn because it became several books: the id of their collection.
  std::string divided_into;

  bool operator==(const Book&) const = default;
};

/// Counts of pages, kept up to date for each book and for the library.
struct Tally {
  struct Step {
    std::int64_t done = 0;
    std::int64_t failed = 0;
  };

  [[nodiscard]] Step of(StepId step) const { return value_for(steps, step); }
  [[nodiscard]] std::int64_t left(StepId step) const {
    return pages - of(step).done - of(step).failed;
  }
  [[nodiscard]] std::int64_t failures() const {
    std::int64_t sum = 0;
    for (const Step& step : steps) sum += step.failed;
    return sum;
  }

  std::int64_t pages = 0;
  std::vector<Step> steps = std::vector<Step>(least_step_values);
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
  /// The names of files that no page needs, but that somebody may still be reading, each with the
  /// time since when it is unneeded.
  std::vector<std::pair<std::string, Moment>> unneeded;
};

/// The few facts that concern the catalogue as a whole.
struct CatalogueState {
  std::uint64_t last_job = 0;
  std::int64_t withdrawals = 0;    ///< Of pages, ever.
  std::int64_t full_at_bytes = 0;  ///< The cap on tiles that a page last did not fit under.
  Moment empty_since = 0;          ///< Since when the library has shown no book.
  std::vector<Problem> problems;   ///< Folders that the last scan could not read.
  std::uint64_t switches = 0;      ///< From one version of a pack to another, ever.
  std::vector<std::string> switched_books;  ///< Books that the search index may not have followed.
};

}  // namespace platen::store
