#include "store/presentation/openings.hpp"

#include <algorithm>

#include "store/presentation/covers.hpp"
#include "store/presentation/folios.hpp"

namespace platen::store {
namespace {

/// Follows two kinds of viewer through a book. Both show the first canvas alone and pair the rest.
/// One heeds the hints of the specification. The other, as Mirador and Universal Viewer do, goes by
/// the canvases' places alone.
class Openings {
 public:
  /// `side` is unknown if the canvas may lie wherever it falls.
  void add(iiif::Canvas& canvas, LeafSide side) {
    if (side != LeafSide::unknown) {
      bring_to_side(canvas, side == LeafSide::verso);
    } else if (is_shifted_by_targets_) {
      add_filler(canvas, iiif::Filler::spacer);
    }
    is_shifted_by_targets_ = false;
    is_verso_by_hints_ = canvas.stands_alone || !is_verso_by_hints_;
    is_verso_by_place_ = !is_verso_by_place_;
    last_paged_ = &canvas;
  }

  /// A fold-out may have been scanned in place of a page, but a target never is.
  void add_non_paged(bool is_of_target) {
    is_verso_by_place_ = !is_verso_by_place_;
    if (is_of_target) is_shifted_by_targets_ = !is_shifted_by_targets_;
  }

  /// For the viewers that heed hints, makes the next canvas the first of an opening.
  void end_opening() {
    if (is_verso_by_hints_ || last_paged_ == nullptr) return;
    last_paged_->stands_alone = true;
    is_verso_by_hints_ = true;
  }

 private:
  void bring_to_side(iiif::Canvas& canvas, bool is_verso) {
    if (is_verso && is_verso_by_place_) end_opening();
    if (is_verso_by_hints_ != is_verso) add_filler(canvas, iiif::Filler::missing_page);
    if (is_verso_by_place_ != is_verso) add_filler(canvas, iiif::Filler::spacer);
  }

  void add_filler(iiif::Canvas& canvas, iiif::Filler filler) {
    canvas.fillers.push_back(filler);
    is_verso_by_place_ = !is_verso_by_place_;
    if (filler == iiif::Filler::missing_page) is_verso_by_hints_ = !is_verso_by_hints_;
  }

  // What each kind of viewer will take the next canvas for.
  bool is_verso_by_hints_ = false;
  bool is_verso_by_place_ = false;
  bool is_shifted_by_targets_ = false;
  iiif::Canvas* last_paged_ = nullptr;
};

LeafSide side_of_page(const Page& page, bool is_right_to_left) {
  if (page.leaf.hand == Hand::unknown) return side_named_by(page.number());
  return (page.leaf.hand == Hand::left) != is_right_to_left ? LeafSide::verso : LeafSide::recto;
}

}  // namespace

void arrange_openings(const Book& book, const std::vector<Page>& pages,
                      std::vector<iiif::Canvas>& canvases) {
  Openings openings;
  auto canvas = canvases.begin();
  bool ends_spread = false;
  for (auto page = pages.begin(); page != pages.end(); ++page, ++canvas) {
    if (canvas->is_non_paged) {
      openings.add_non_paged(is_target(*page));
      ends_spread = false;
      continue;
    }
    const bool is_split = page->decided.cut > 0;
    const bool is_paired = page + 1 != pages.end() && page->spread_with() == page[1].id;
    LeafSide side = is_split ? side_named_by(canvas->label)
                             : side_of_page(*page, book.source.description.is_right_to_left());
    // The halves of a spread face each other, whatever else is said of them.
    if (ends_spread || canvas->stands_alone) side = LeafSide::unknown;
    if (is_split || is_paired) {
      if (side == LeafSide::unknown) {
        openings.end_opening();
      } else {
        side = LeafSide::verso;
      }
    }
    openings.add(*canvas, side);
    if (is_split) openings.add(*++canvas, LeafSide::unknown);
    ends_spread = is_paired;
  }
}

bool lacks_openings(const std::vector<iiif::Canvas>& arranged) {
  const auto alone = std::ranges::count_if(arranged, [](const iiif::Canvas& canvas) {
    return std::ranges::count(canvas.fillers, iiif::Filler::missing_page) > 0;
  });
  return alone > 2 && 2 * alone > std::ssize(arranged);
}

}  // namespace platen::store
