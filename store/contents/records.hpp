#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "iiif/presentation/text.hpp"
#include "support/page_box.hpp"
#include "support/time.hpp"

// A book's issues and articles. Only their starts are kept: each runs to the next start, so no edit
// can make two of them overlap.
namespace platen::store {

/// A line on a page, at which an issue or article starts. The box lets the line be found again in
/// another OCR of the page.
struct Place {
  std::string page_id;
  PageBox box;              ///< Empty in text without boxes, or for the top of the page.
  int line = 0;             ///< In the reading order of the active version, from 0.
  bool opens_page = false;  ///< Only running heads stand before the line.

  [[nodiscard]] bool is_same_line(const Place& other) const {
    return page_id == other.page_id && (line == other.line || (opens_page && other.opens_page));
  }
  bool operator==(const Place&) const = default;
};

enum class BoundaryKind { article = 0, issue = 1, advertisement = 2 };

constexpr std::array<std::string_view, 3> boundary_kinds{"work", "issue", "advertisement"};

constexpr std::string_view word_for(BoundaryKind kind) {
  return boundary_kinds.at(static_cast<std::size_t>(kind));
}

/// A part of a page that belongs to an article.
struct Area {
  std::string page_id;
  PageBox box;  ///< Empty for the whole page.

  bool operator==(const Area&) const = default;
};

/// What a book's own files, such as its METS, say about an entry of its table of contents.
struct GivenEntry {
  std::uint32_t position = 0;  ///< In the table, from 0. The entries inside one follow it.
  int depth = 0;               ///< 0 for an entry that lies in no other.
  /// In reading order, with those of the entries inside it. There is at least one.
  std::vector<Area> areas;
  iiif::Texts titles;  ///< Empty unless the title is given with its language.

  bool operator==(const GivenEntry&) const = default;
};

/// The start of an issue, article or advertisement, as a run of the indexer has found it or as the
/// book's files give it.
struct Boundary {
  BoundaryKind kind = BoundaryKind::article;
  Place place;
  std::string title;
  std::vector<std::string> evidence;
  std::optional<GivenEntry> given;

  bool operator==(const Boundary&) const = default;
};

/// What people have decided about an ArticleStart. No automatic run changes these decisions.
struct ArticleDecisions {
  std::optional<Place> place;
  std::optional<std::string> title;
  /// True if a person has added the start, and false if a person has merged it away.
  std::optional<bool> is_shown;
  bool is_verified = false;

  bool operator==(const ArticleDecisions&) const = default;
};

/// The stored start of an issue or article: a Boundary with a lasting number, and people's
/// decisions about it. A start that is no longer found is kept, so that citations of it still work.
struct ArticleStart {
  std::uint32_t number = 0;
  Boundary found;
  bool is_found = false;
  ArticleDecisions decided;
  std::uint64_t revision = 1;  ///< Grows when `decided` changes.
  /// The start's number in the book that replaced this one; 0 if the number is unchanged.
  std::uint32_t successor = 0;

  [[nodiscard]] const Place& place() const { return decided.place ? *decided.place : found.place; }
  [[nodiscard]] std::string title() const { return decided.title.value_or(found.title); }
  /// A person can turn an advertisement into an article.
  [[nodiscard]] BoundaryKind kind() const {
    const bool is_claimed =
        found.kind == BoundaryKind::advertisement && decided.is_shown.value_or(false);
    return is_claimed ? BoundaryKind::article : found.kind;
  }
  [[nodiscard]] bool is_listed() const {
    return decided.is_shown.value_or(is_found ||
                                     (was_ever_found() && decided != ArticleDecisions{}));
  }
  [[nodiscard]] bool was_ever_found() const { return !found.evidence.empty(); }
  bool operator==(const ArticleStart&) const = default;
};

/// The parameters of a run that finds articles.
struct SegmentationOptions {
  std::string name = "articles";
  double threshold = 0.35;  ///< The least score of a headline.
  bool splits_at_rules = false;
  bool operator==(const SegmentationOptions&) const = default;
};

/// The record of a run that has looked for a book's articles.
struct SegmentRun {
  SegmentationOptions options;
  std::string method;
  std::string manifest_sha256;  ///< The hash of the pack's manifest that the run read.
  std::string sha256;           ///< The hash of the segmentation file that the run wrote.
  Moment accepted_at = 0;
  std::string problem;  ///< Set if the run failed. The starts are then those of the run before.
};

/// All that the catalogue keeps of one book's issues and articles.
struct Contents {
  std::vector<ArticleStart> starts;  ///< By their numbers, from 1. None is ever removed.
  SegmentRun run;
  std::uint64_t revision = 0;  ///< Grows whenever the record is stored.
};

}  // namespace platen::store
