#include "store/pages/side.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "support/text/strings.hpp"

namespace platen::store {

bool is_page_id(std::string_view id) {
  constexpr std::size_t length = 20;
  return id.size() == length && id[0] == 'p' &&
         id.find_first_not_of("0123456789abcdef", 1) == std::string_view::npos;
}

Side Side::named(std::string_view id) {
  constexpr std::size_t ending = std::string_view("~l5000").size();
  const std::size_t mark = id.find('~');
  if (mark != std::string_view::npos && is_page_id(id.substr(0, mark)) &&
      id.size() == mark + ending && (id[mark + 1] == 'l' || id[mark + 1] == 'r') &&
      std::ranges::all_of(id.substr(mark + 2), is_digit)) {
    const auto cut = static_cast<int>(parse_integer(id.substr(mark + 2)).value_or(0));
    if (cut > 0) return {std::string(id.substr(0, mark)), cut, id[mark + 1] == 'r'};
  }
  return {std::string(id)};
}

std::string Side::id() const {
  return cut == 0 ? page_id : fmt::format("{}~{}{:04}", page_id, is_right ? 'r' : 'l', cut);
}

Rect Side::on(Size scan) const {
  if (cut == 0 || scan.width < 2) return Rect::of(scan);
  const Pixels x =
      std::clamp<Pixels>(((scan.width * cut) + (whole_width / 2)) / whole_width, 1, scan.width - 1);
  return is_right ? Rect::between(x, 0, scan.width, scan.height) : Rect{0, 0, x, scan.height};
}

Rect Side::part_of(const Rect& box, Size scan) const {
  const Rect region = on(scan);
  const Rect part = box.clipped_to(region);
  return part.empty() ? Rect{} : part.moved(-region.x, 0);
}

std::vector<Side> sides_of(const Page& page) {
  if (page.decided.cut == 0) return {{page.id}};
  return {{page.id, page.decided.cut, false}, {page.id, page.decided.cut, true}};
}

Side side_at(const Page& page, const Rect& box) {
  const std::vector<Side> sides = sides_of(page);
  return sides.front().on(page.leaf.scan.size).holds_middle_of(box) ? sides.front() : sides.back();
}

}  // namespace platen::store
