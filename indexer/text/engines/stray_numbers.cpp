#include "indexer/text/engines/stray_numbers.hpp"

#include <algorithm>

#include <leptonica/allheaders.h>
#include <tesseract/baseapi.h>

#include "indexer/images/pix.hpp"
#include "indexer/text/numerals.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// A margin with more is merely dirty.
constexpr std::size_t most_marks = 3;
constexpr int least_confidence = 75;

/// The groups of ink in a band that have the size of a number, and lie in no word.
std::vector<Rect> marks_in(Pix* ink, const Rect& band, const std::vector<const iiif::Line*>& lines,
                           Pixels line_height) {
  if (band.empty()) return {};
  Box clip{static_cast<int>(band.x), static_cast<int>(band.y), static_cast<int>(band.width),
           static_cast<int>(band.height), 1};
  const PixPointer part = own(pixClipRectangle(ink, &clip, nullptr));
  const PixPointer joined =
      own(pixCloseSafeBrick(nullptr, part.get(), static_cast<int>(line_height / 2), 1));
  const std::unique_ptr<Boxa, void (*)(Boxa*)> groups(pixConnCompBB(joined.get(), 8),
                                                      [](Boxa* all) { boxaDestroy(&all); });
  std::vector<Rect> marks;
  for (int i = 0; groups && i < boxaGetCount(groups.get()); ++i) {
    std::array<int, 4> box{};
    boxaGetBoxGeometry(groups.get(), i, box.data(), &box[1], &box[2], &box[3]);
    const Rect mark{band.x + box[0], band.y + box[1], box[2], box[3]};
    const bool is_sized = 5 * mark.height >= 2 * line_height &&
                          2 * mark.height <= 3 * line_height && mark.width <= 4 * line_height &&
                          4 * mark.width >= mark.height && mark.y > band.y &&
                          mark.bottom() < band.bottom();
    if (is_sized && std::ranges::all_of(lines, [&](const iiif::Line* line) {
          return std::ranges::all_of(line->words, [&](const iiif::Word& word) {
            return word.box.clipped_to(mark).empty();
          });
        }))
      marks.push_back(mark);
  }
  if (marks.size() > most_marks) marks.clear();
  return marks;
}

}  // namespace

void add_stray_numbers(tesseract::TessBaseAPI& api, iiif::PageText& text) {
  std::vector<const iiif::Line*> lines = text.lines();
  if (lines.size() < 5) return;
  const auto middle = lines.begin() + (std::ssize(lines) / 2);
  std::ranges::nth_element(lines, middle, {},
                           [](const iiif::Line* line) { return line->box.height; });
  const Pixels height = std::max<Pixels>((*middle)->box.height, 8);
  Rect body;
  for (const iiif::Line* line : lines) body = iiif::united(body, line->box);
  const auto band = [&](Pixels top, Pixels bottom) {
    return Rect::between(height, top, text.size.width - height, bottom)
        .clipped_to(Rect::of(text.size));
  };
  const PixPointer ink = own(api.GetThresholdedImage());
  std::vector<Rect> marks =
      marks_in(ink.get(), band(body.y - (5 * height), body.y + (3 * height / 2)), lines, height);
  std::ranges::copy(
      marks_in(ink.get(), band(body.bottom(), body.bottom() + (5 * height)), lines, height),
      std::back_inserter(marks));

  const tesseract::PageSegMode mode = api.GetPageSegMode();
  api.SetPageSegMode(tesseract::PSM_SINGLE_LINE);
  for (const Rect& mark : marks) {
    const Pixels room = height / 3;
    const Rect around =
        Rect::between(mark.x - room, mark.y - room, mark.right() + room, mark.bottom() + room)
            .clipped_to(Rect::of(text.size));
    api.SetRectangle(static_cast<int>(around.x), static_cast<int>(around.y),
                     static_cast<int>(around.width), static_cast<int>(around.height));
    const std::unique_ptr<char[]> read(api.GetUTF8Text());
    const std::string word(trim(read ? read.get() : ""));
    const int confidence = api.MeanTextConf();
    if (confidence < least_confidence || !Numeral::in(word)) continue;
    text.blocks.insert(mark.y < body.middle_y() ? text.blocks.begin() : text.blocks.end(),
                       {mark, {{mark, {{word, mark, confidence}}}}});
  }
  api.SetPageSegMode(mode);
}

}  // namespace platen::indexer
