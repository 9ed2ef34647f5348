#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/pages/records.hpp"

namespace platen::store {

/// Whether the text has the form of a page's id. The page need not exist.
bool is_page_id(std::string_view id);

/// The part of a scan that one IIIF canvas shows: all of it, or the left or right half. A half's id
/// says where the cut is, as in PAGE~l4980 and PAGE~r4980, so the id means the same pixels whatever
/// is decided later.
struct Side {
  static constexpr int whole_width = 10'000;

  std::string page_id;
  int cut = 0;  ///< In 10,000ths of the scan's width; 0 for the whole scan.
  bool is_right = false;

  /// Parses a half's id. Any other text is taken for the id of a whole scan.
  static Side named(std::string_view id);

  [[nodiscard]] std::string id() const;
  [[nodiscard]] Rect on(Size scan) const;
  /// Converts a box on the scan to this side's pixels. Empty if the box lies outside this side.
  [[nodiscard]] Rect part_of(const Rect& box, Size scan) const;
};

/// The sides that the IIIF manifest lists for a page, from left to right.
std::vector<Side> sides_of(const Page& page);
/// The side that holds the middle of the box; the first side for an empty box.
Side side_at(const Page& page, const Rect& box);

}  // namespace platen::store
