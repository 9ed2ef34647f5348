#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "store/books/records.hpp"
#include "store/database/editor.hpp"
#include "store/illustrations/changes.hpp"
#include "store/review/records.hpp"
#include "store/versions/records.hpp"

namespace platen::store {

struct InheritedPage {
  std::string id;
  PageFacts proposed;
  PageDecisions decided;
  std::vector<iiif::Correction> corrections;
  std::uint64_t revision = 0;
};

/// What changes in one book that gives or takes pages. It holds only what differs.
struct InheritedBook {
  ReviewSeen seen;
  std::optional<Moment> signed_off_at;
  std::optional<BookSource> closed_source;  ///< If it has to be as restricted as its pages were.
  std::optional<Contents> contents;
  std::vector<Decision> log;
  std::vector<InheritedPage> pages;
};

/// Where people's work goes when pages change their book or get successors.
struct Inheritance {
  std::vector<InheritedBook> books;
  std::vector<IllustrationOutcome> illustrations;
};

/// Books as they are now. Pages that they had and that none of them has any more are withdrawn, and
/// those that are new or changed are queued.
struct ShelveBooks {
  struct Shelved {
    std::string id;
    BookSource source;
    std::vector<std::pair<std::string, Leaf>> pages;  ///< With their ids.
  };
  struct Withdrawn {
    std::string id;
    std::string successor;  ///< A book with the same pages, or empty.
  };
  std::vector<Shelved> books;
  std::vector<Withdrawn> withdrawn;
  /// The ids of pages that end up withdrawn, each with that of the page that stands for it.
  std::vector<std::pair<std::string, std::string>> successors;
  std::vector<StepId> steps{tiles_step};
  std::optional<Inheritance> outcome;
};

/// What a pack's manifests tell of a book that has just been shelved, after the catalogue was lost.
/// Only `platen rebuild` makes it, so it is never sent to a cluster.
struct RecoverPack {
  struct Recovered {
    VersionedPage active;
    std::string sha256;
    StoredTiles tiles;
    std::vector<std::pair<std::string, PageBox>> illustrations;  ///< With their ids.
  };
  std::string book_id;
  std::vector<Recovered> pages;
  PackVersions versions;
  std::vector<std::pair<std::uint32_t, VersionedPage>> inactive;  ///< With their versions.
};

/// It shelves the books in `trial`, which must then be discarded.
Inheritance decide_outcome(Editor& trial, const ShelveBooks& change);

void carry_out(Editor& editor, const ShelveBooks& change);
void carry_out(Editor& editor, const RecoverPack& change);

}  // namespace platen::store
