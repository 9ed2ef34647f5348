#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/pages/records.hpp"

namespace platen::store {

/// By its form alone.
bool is_page_id(std::string_view id);

/// What one canvas shows of a scan: all of it, or a half. A half's id says where the cut is, as in
/// PAGE~l4980 and PAGE~r4980, so it stays on the same pixels whatever is decided later.
struct Side {
  static constexpr int whole_width = 10'000;

  std::string page_id;
  int cut = 0;  ///< 0 for the whole scan.
  bool is_right = false;

  /// Any other text is taken for the id of a whole scan.
  static Side named(std::string_view id);

  [[nodiscard]] std::string id() const;
  [[nodiscard]] Rect on(Size scan) const;
  /// A box of the scan, in this side's pixels. Empty if it does not reach the side.
  [[nodiscard]] Rect part_of(const Rect& box, Size scan) const;
};

/// Those that the manifest lists, from left to right.
std::vector<Side> sides_of(const Page& page);
/// The one with the middle of the box; the first for an empty box.
Side side_at(const Page& page, const Rect& box);

}  // namespace platen::store
