#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "iiif/auth/restriction.hpp"
#include "iiif/presentation/fillers.hpp"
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
  bool is_non_paged = false;    ///< It is no side of an opening, as a fold-out is not.
  std::vector<Filler> fillers;  ///< The blank canvases that come before it.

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

/// What a manifest or collection says about itself.
struct Description {
  struct Entry {
    Texts label;
    Texts values;
  };
  struct Link {
    std::string url;
    Texts label;
    std::string format;
    std::string profile;
  };
  struct Provider {
    Texts name;
    std::string homepage;
    std::string logo;
  };
  struct Point {
    Texts name;
    double latitude = 0;
    double longitude = 0;
  };

  Texts label;
  Texts summary;
  std::vector<Entry> metadata;
  Texts rights;
  Entry attribution;
  /// Any words. Those that are not valid for the resource and version are not written.
  std::vector<std::string> behaviour;
  std::string day;  ///< As YYYY-MM-DD, for navDate; or empty.
  std::vector<Point> points;
  std::vector<Link> homepages;
  std::vector<Link> see_also;
  std::vector<Provider> providers;
};

struct Manifest {
  std::string book_id;
  Description description;
  std::string viewing_direction;
  std::string collection_address;
  std::vector<Canvas> canvases;  ///< At least one.
  std::size_t cover = 0;         ///< Its place in `canvases`.
  bool is_set = false;           ///< True if this is a set of illustrations, and not a book.
  std::vector<Range> contents;
};

struct Collection {
  struct Member {
    std::string book_id;  ///< Empty for a collection.
    std::string address;
    std::size_t part = 0;
    Description description;
    Canvas cover;
  };
  std::string address;   ///< What its URL ends in; empty for the library.
  std::size_t part = 0;  ///< From 1 if this is one part of a long collection; otherwise 0.
  Description description;
  std::optional<Canvas> cover;
  std::vector<Member> members;
};

}  // namespace platen::iiif
