#include "indexer/articles/page_facts.hpp"

#include <algorithm>

#include "indexer/articles/advertisements.hpp"

namespace platen::indexer {
namespace {

/// Of every 10,000 pixels. A line of text is about 15.
constexpr int ink_of_specks = 12;
constexpr double least_plate = 0.12;
constexpr int most_caption_letters = 250;

/// What the book's pages are mostly like.
struct Usual {
  double shape = 1;
  double paper = 0;
  double letters = 0;
  bool is_named_advertiser = false;  ///< Then its heads do not tell advertisements.
};

double shape_of(const store::Page& page) {
  return static_cast<double>(page.leaf.scan.size.width) /
         static_cast<double>(page.leaf.scan.size.height);
}

/// Those outside the pictures, without what OCR makes of specks.
int letters_on(const PageLayout& layout) {
  int letters = 0;
  for (const LayoutLine& line : layout.lines) {
    const bool is_in_picture =
        std::ranges::any_of(layout.page.pictures, [&](const store::PackPicture& picture) {
          return !picture.box.empty() && picture.box.on(layout.page.size).holds_middle_of(line.box);
        });
    const bool is_legible = line.letters >= 3 && line.is_legible();
    if (!is_in_picture && is_legible && line.role != LineRole::running_head)
      letters += line.letters;
  }
  return letters;
}

bool is_headed_advertisements(const PageLayout& layout) {
  const int first = layout.first_line();
  for (int i = 0; i < std::ssize(layout.lines); ++i) {
    if ((i == first || layout.lines[i].role == LineRole::running_head) &&
        heads_advertisements(layout.lines[i].text))
      return true;
  }
  return false;
}

/// As "The Norfolk Advertiser" is, in its masthead or on every other page.
bool is_named_advertiser(std::span<const PageLayout> layouts) {
  for (const PageLayout& layout : layouts) {
    for (const LayoutLine& line : layout.lines) {
      if (line.role == LineRole::masthead && heads_advertisements(line.text)) return true;
    }
  }
  const std::ptrdiff_t headed = std::ranges::count_if(layouts, is_headed_advertisements);
  return headed > 1 && 3 * headed > std::ssize(layouts);
}

bool is_advertising(const PageLayout& layout, const Usual& usual) {
  if (std::ranges::count(layout.lines, LineRole::masthead, &LayoutLine::role) > 0) return false;
  if (!usual.is_named_advertiser && is_headed_advertisements(layout)) return true;
  // Each half, since a page that only ends in advertisements has an article too.
  const std::span lines(layout.lines);
  return !advertising_in(lines).empty() &&
         (lines.size() < 10 || !advertising_in(lines.first(lines.size() / 2)).empty());
}

std::string_view type_of(const store::Page& page, const PageLayout& layout, const Usual& usual,
                         std::size_t pages) {
  const int letters = letters_on(layout);
  double pictured = 0;
  for (const store::PackPicture& picture : layout.page.pictures) pictured += picture.box.area();
  const bool is_outermost = pages >= 4 && (page.index == 0 || page.index + 1 == pages);
  const bool is_tinted = page.pictures.paper >= 0 && page.pictures.paper < 0.85 * usual.paper;
  if (is_outermost && is_tinted) return "cover";
  if (letters == 0 && pictured == 0 && page.pictures.ink >= 0 && page.pictures.ink < ink_of_specks)
    return "blank";
  const bool is_sparse =
      letters < std::min(usual.letters / 4, static_cast<double>(most_caption_letters));
  if (is_outermost && page.index == 0 && is_sparse && letters > 0 && pictured < least_plate)
    return "cover";
  if (pictured >= least_plate && letters < most_caption_letters) return "plate";
  if (is_advertising(layout, usual)) return "advertisement";
  // It may be handwriting, or a picture that nothing has looked for.
  return letters == 0 && page.pictures.ink < 0 ? "" : "content";
}

/// A picture runs off the one page and on to the other, at the same height.
bool join_up(const PageLayout& left, const PageLayout& right) {
  for (const store::PackPicture& one : left.page.pictures) {
    for (const store::PackPicture& other : right.page.pictures) {
      if (one.box.right() > 0.97 && other.box.x < 0.03 && one.box.x > 0.02 &&
          other.box.right() < 0.98 && !other.box.empty() &&
          std::abs(one.box.y - other.box.y) < 0.04 &&
          std::abs(one.box.bottom() - other.box.bottom()) < 0.04)
        return true;
    }
  }
  return false;
}

}  // namespace

std::vector<store::PageFacts> propose_facts(std::span<const store::Page> pages,
                                            std::span<const PageLayout> layouts,
                                            bool is_right_to_left) {
  std::vector<double> shapes;
  std::vector<double> papers;
  std::vector<double> letters;
  for (std::size_t i = 0; i < pages.size(); ++i) {
    shapes.push_back(shape_of(pages[i]));
    papers.push_back(pages[i].pictures.paper);
    letters.push_back(letters_on(layouts[i]));
  }
  const Usual usual{median_of(shapes), median_of(papers), median_of(letters),
                    is_named_advertiser(layouts)};
  std::vector<store::PageFacts> facts(pages.size());
  for (std::size_t i = 0; i < pages.size(); ++i) {
    facts[i].type = type_of(pages[i], layouts[i], usual, pages.size());
    // A page that lies on its side is wide too, but not as tall as the others.
    const bool is_double =
        shapes[i] > std::max(1.0, 1.7 * usual.shape) && i > 0 &&
        10 * pages[i].leaf.scan.size.height > 9 * pages[i - 1].leaf.scan.size.height;
    facts[i].is_spread = is_double || layouts[i].leaves.size() == 2;
    const bool are_free = i > 0 && facts[i - 1].spread_with.empty() &&
                          !pages[i - 1].decided.spread_with && !pages[i].decided.spread_with;
    if (are_free && (is_right_to_left ? join_up(layouts[i], layouts[i - 1])
                                      : join_up(layouts[i - 1], layouts[i]))) {
      facts[i - 1].spread_with = pages[i].id;
      facts[i].spread_with = pages[i - 1].id;
    }
  }
  propose_numbers(pages, layouts, is_right_to_left, facts);
  return facts;
}

}  // namespace platen::indexer
