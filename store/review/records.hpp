#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "store/contents/records.hpp"
#include "store/pages/records.hpp"

// A decision is a list of patches. A patch is applied by swapping its values with the record's,
// which leaves the patch that undoes it.
namespace platen::store {

enum class PageField {
  type = 0,
  number = 1,
  is_spread = 2,
  spread_with = 3,
  cut = 4,
  needs_transcription = 5,
  is_verified = 6
};

/// Sets the listed `fields` of a page's decisions to those in `values`.
struct PagePatch {
  std::string page_id;
  std::vector<PageField> fields;
  PageDecisions values;

  bool operator==(const PagePatch&) const = default;
};

/// Corrects a line of a page's text, or removes its correction if `is_corrected` is false.
struct LinePatch {
  std::string page_id;
  iiif::Correction correction;
  bool is_corrected = true;

  bool operator==(const LinePatch&) const = default;
};

enum class ArticleField { place = 0, title = 1, is_shown = 2, is_verified = 3 };

/// Sets the listed `fields` of the decisions about an issue or article to those in `values`.
struct ArticlePatch {
  std::uint32_t number = 0;  ///< 0 makes a new start.
  std::vector<ArticleField> fields;
  ArticleDecisions values;

  /// Ignores the line number of a place that has a box. That number changes with the OCR, and is no
  /// part of the decision.
  bool operator==(const ArticlePatch& other) const;
};

/// Signs a book off as reviewed.
struct SignOffPatch {
  Moment time = 0;  ///< 0 takes the sign-off back.

  bool operator==(const SignOffPatch&) const = default;
};

/// Serialised by position: add only at the end.
using Patch = std::variant<PagePatch, LinePatch, ArticlePatch, SignOffPatch>;

/// The id of the page whose facts or lines the patch changes; empty for any other patch.
std::string_view page_of(const Patch& patch);

/// An entry in a book's log of what people have decided.
struct Decision {
  std::uint64_t number = 0;  ///< In its book, from 1.
  Moment time = 0;
  std::string summary;
  std::vector<Patch> done;
  std::vector<Patch> undoing;
  std::uint64_t undoes = 0;
  std::uint64_t undone_by = 0;
  std::string
      author;  ///< Empty if the program made it, or it is older than the recording of authors.
};

/// Exchanges one field's values.
void swap_field(PageField field, PageDecisions& a, PageDecisions& b);
void swap_field(ArticleField field, ArticleDecisions& a, ArticleDecisions& b);

/// The revisions of a book's review and contents from which a change's outcome was decided. They
/// show later whether that outcome is out of date.
struct ReviewSeen {
  std::string book_id;
  std::uint64_t review_revision = 0;
  std::uint64_t contents_revision = 0;

  bool operator==(const ReviewSeen&) const = default;
};

}  // namespace platen::store
