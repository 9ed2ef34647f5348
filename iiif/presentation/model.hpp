#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "iiif/auth/restriction.hpp"
#include "iiif/presentation/text.hpp"
#include "support/geometry.hpp"

// What both versions of the Presentation API are written from. All text is plain text.
namespace platen::iiif {

/// One view in a manifest: a page, half of a split page, or an illustration.
struct Canvas {
  std::string page_id;
  std::string label;
  Size size;
  bool has_text = false;
  bool has_illustrations = false;
  bool stands_alone = false;  ///< A viewer that shows facing pages should show this one alone.
  // For a canvas that shows only an illustration:
  std::string illustration_id;
  Rect region;
  RestrictionPointer restriction;

  [[nodiscard]] bool is_cut() const { return !illustration_id.empty(); }
  [[nodiscard]] const std::string& id() const { return is_cut() ? illustration_id : page_id; }
};

/// An entry in the table of contents, as a IIIF range.
struct Range {
  /// A canvas, or a part of one.
  struct View {
    std::string canvas_id;
    Rect region;  ///< Empty for the whole canvas.
  };

  std::string name;  ///< The end of the range's id.
  Texts label;
  std::vector<View> views;  ///< What it covers beside its `ranges`.
  std::vector<Range> ranges;
  std::size_t views_before = 0;  ///< How many of its parent's `views` come before it.
};

struct Manifest {
  std::string book_id;
  std::string label;
  std::vector<std::pair<std::string, std::vector<std::string>>> metadata;
  std::string rights;
  std::string attribution;
  std::string viewing_direction;
  std::string collection_path;
  std::vector<Canvas> canvases;  ///< At least one.
  bool is_set = false;           ///< True if this is a set of illustrations, and not a book.
  std::vector<Range> contents;
};

struct Collection {
  struct Member {
    std::string book_id;  ///< Empty for a collection.
    std::string path;
    std::size_t part = 0;
    std::string label;
    Canvas cover;
  };
  std::string path;
  std::size_t part = 0;  ///< From 1 if this is one part of a long collection; otherwise 0.
  std::string label;
  std::vector<Member> members;
};

}  // namespace platen::iiif
