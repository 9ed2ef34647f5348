#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "store/books/records.hpp"
#include "store/collections/records.hpp"
#include "store/database/editor.hpp"
#include "store/illustrations/changes.hpp"
#include "store/review/records.hpp"
#include "store/versions/records.hpp"

namespace platen::store {

/// A page's review as it stands after pages have moved or been replaced.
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
  /// Set if the book has to become as restricted as its new pages were.
  std::optional<BookSource> closed_source;
  std::optional<Contents> contents;
  std::vector<Decision> log;
  std::vector<InheritedPage> pages;
};

/// Where people's work goes when pages move to another book or are replaced by other pages.
struct Inheritance {
  std::vector<InheritedBook> books;
  std::vector<IllustrationOutcome> illustrations;
};

/// Records books as a scan of the library has found them. Pages that these books had, and that none
/// of them has any more, are withdrawn. New and changed pages are queued for `steps`.
struct ShelveBooks {
  struct Shelved {
    std::string id;
    BookSource source;
    std::vector<std::pair<std::string, Leaf>> pages;  ///< With their ids.
    std::vector<Boundary> contents;  ///< The table of contents that its files give, in order.
  };
  struct Withdrawn {
    std::string id;
    std::string successor;     ///< A book with the same pages, or empty.
    std::string divided_into;  ///< The id of a collection whose books have its pages, or empty.
  };
  std::vector<Shelved> books;
  std::vector<Withdrawn> withdrawn;
  /// Pairs of ids: a page that ends up withdrawn, and the page that replaces it.
  std::vector<std::pair<std::string, std::string>> successors;
  std::vector<StepId> steps{tiles_step};
  std::optional<Inheritance> outcome;
  std::vector<Collection> collections;  ///< Those that are new, or have changed or moved.
};

/// Notes what the catalogue's books have been read from, so that the next scan need not open the
/// files of an unchanged folder. Losing these notes only costs time.
struct RecordDeliveries {
  /// Each folder's path with its digest. An empty digest removes the note.
  std::vector<std::pair<std::string, std::string>> digests;
};

/// Restores what a pack's manifests tell of a book that has just been added again, after the
/// catalogue was lost. Only `platen rebuild` makes this change, so it is never sent to a cluster.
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

/// Finds the outcome by carrying out the change in `trial`, whose writes must then be discarded.
Inheritance decide_outcome(Editor& trial, const ShelveBooks& change);

void carry_out(Editor& editor, const ShelveBooks& change);
void carry_out(Editor& editor, const RecordDeliveries& change);
void carry_out(Editor& editor, const RecoverPack& change);

}  // namespace platen::store
