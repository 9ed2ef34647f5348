#pragma once

#include <variant>

#include "store/catalogue/contents_records.hpp"
#include "store/catalogue/records.hpp"

// What the indexer proposes for a book, and what people decide. Stored by the rules of records.hpp.
namespace platen::store {

/// Pages that are verified, or in a book that is signed off, keep what they have.
struct ProposeFacts {
  std::vector<std::pair<std::string, PageFacts>> pages;
};

struct RequestArticles {
  std::string book_id;
};

struct AcceptArticles {
  std::string book_id;
  SegmentRun run;
  std::vector<Boundary> found;
  std::vector<Place> places;  ///< Those of the marks so far, numbered in the text that was read.
};

// A patch is applied by swapping its values with the record's, which leaves the patch that undoes
// it.

enum class PageField {
  type = 0,
  number = 1,
  is_spread = 2,
  spread_with = 3,
  cut = 4,
  needs_transcription = 5,
  is_verified = 6
};

struct PagePatch {
  std::string page_id;
  std::vector<PageField> fields;
  PageDecisions values;

  bool operator==(const PagePatch&) const = default;
};

struct LinePatch {
  std::string page_id;
  iiif::Correction correction;
  bool is_corrected = true;

  bool operator==(const LinePatch&) const = default;
};

enum class MarkField { place = 0, title = 1, is_shown = 2, is_verified = 3 };

struct MarkPatch {
  std::uint32_t number = 0;  ///< 0 makes a new mark.
  std::vector<MarkField> fields;
  MarkDecisions values;

  /// The number of a place's line changes with the OCR, and is no part of the decision.
  bool operator==(const MarkPatch& other) const;
};

struct SignOffPatch {
  Moment time = 0;  ///< 0 takes it back.

  bool operator==(const SignOffPatch&) const = default;
};

/// Serialised by position: add only at the end.
using Patch = std::variant<PagePatch, LinePatch, MarkPatch, SignOffPatch>;

/// The id of the page whose facts or lines it changes; empty for any other patch.
std::string_view page_of(const Patch& patch);

struct Decision {
  std::uint64_t number = 0;  ///< In its book, from 1.
  Moment time = 0;
  std::string summary;
  std::vector<Patch> done;
  std::vector<Patch> undoing;
  std::uint64_t undoes = 0;
  std::uint64_t undone_by = 0;
};

/// Exchanges one field's values.
void swap_field(PageField field, PageDecisions& a, PageDecisions& b);
void swap_field(MarkField field, MarkDecisions& a, MarkDecisions& b);

/// The revision that a person had in view when deciding. It is that of the page, or else of the
/// mark, or else of the book's review. The decision is refused as Fault::stale if it has grown.
struct RevisionSeen {
  std::uint64_t revision = 0;  ///< 0 for any.
  std::string page_id;
  std::uint32_t mark = 0;
};

/// Throws Fault::stale, naming `subject`, unless `seen` is 0 or `current`.
void require_revision(std::uint64_t seen, std::uint64_t current, std::string_view subject);

/// Logged, unless it changes nothing. Its outcome is the number of the decision, or 0.
struct Decide {
  std::string book_id;
  std::string summary;
  std::vector<Patch> patches;
  RevisionSeen seen;
};

/// A decision too. Refused if a later one has changed the same thing.
struct UndoDecision {
  std::string book_id;
  std::uint64_t number = 0;
  RevisionSeen seen;
};

}  // namespace platen::store
