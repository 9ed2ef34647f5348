#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/page_box.hpp"
#include "support/time.hpp"

// A book's issues and articles. Only their starts are kept: each runs to the next, so no edit can
// make two overlap.
namespace platen::store {

/// A line. Its box finds it again in another OCR of the page.
struct Place {
  std::string page_id;
  PageBox box;              ///< Empty in text without boxes, or for the top of the page.
  int line = 0;             ///< In the reading order of the active version, from 0.
  bool opens_page = false;  ///< Only running heads stand before it.

  [[nodiscard]] bool is_same_line(const Place& other) const {
    return page_id == other.page_id && (line == other.line || (opens_page && other.opens_page));
  }
  bool operator==(const Place&) const = default;
};

enum class BoundaryKind { work = 0, issue = 1, advertisement = 2 };

constexpr std::array<std::string_view, 3> boundary_kinds{"work", "issue", "advertisement"};

constexpr std::string_view word_for(BoundaryKind kind) {
  return boundary_kinds.at(static_cast<std::size_t>(kind));
}

struct Boundary {
  BoundaryKind kind = BoundaryKind::work;
  Place place;
  std::string title;
  std::vector<std::string> evidence;

  bool operator==(const Boundary&) const = default;
};

/// What people have decided. No automatic run changes it.
struct MarkDecisions {
  std::optional<Place> place;
  std::optional<std::string> title;
  std::optional<bool> is_shown;  ///< True if a person has made it, false if merged it away.
  bool is_verified = false;

  bool operator==(const MarkDecisions&) const = default;
};

/// A boundary with an id. One that is no longer found is kept for those who have cited it.
struct Mark {
  std::uint32_t number = 0;
  Boundary found;
  bool is_found = false;
  MarkDecisions decided;
  std::uint64_t revision = 1;   ///< Grows when `decided` changes.
  std::uint32_t successor = 0;  ///< Its number in the book's successor; 0 if that is the same.

  [[nodiscard]] const Place& place() const { return decided.place ? *decided.place : found.place; }
  [[nodiscard]] std::string title() const { return decided.title.value_or(found.title); }
  /// A person can make a work of an advertisement.
  [[nodiscard]] BoundaryKind kind() const {
    const bool is_claimed =
        found.kind == BoundaryKind::advertisement && decided.is_shown.value_or(false);
    return is_claimed ? BoundaryKind::work : found.kind;
  }
  [[nodiscard]] bool is_listed() const {
    return decided.is_shown.value_or(is_found || (was_ever_found() && decided != MarkDecisions{}));
  }
  [[nodiscard]] bool was_ever_found() const { return !found.evidence.empty(); }
  bool operator==(const Mark&) const = default;
};

/// The parameters of a run.
struct Segmenting {
  std::string name = "articles";
  double threshold = 0.35;  ///< The least score of a headline.
  bool splits_at_rules = false;
  bool operator==(const Segmenting&) const = default;
};

struct SegmentRun {
  Segmenting options;
  std::string method;
  std::string manifest_sha256;  ///< Of the pack that it has read.
  std::string sha256;           ///< Of its file.
  Moment accepted_at = 0;
  std::string problem;  ///< If it has failed, and the marks are those of the run before.
};

struct Contents {
  std::vector<Mark> marks;  ///< By their numbers, from 1. None is ever removed.
  SegmentRun run;
  std::uint64_t revision = 0;  ///< Grows whenever the record is stored.
};

}  // namespace platen::store
