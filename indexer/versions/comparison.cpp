#include "indexer/versions/comparison.hpp"

#include <algorithm>
#include <map>

#include "indexer/versions/transcriptions.hpp"
#include "store/published/text.hpp"
#include "support/error.hpp"
#include "support/text/distance.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

using Difference = Comparison::LineDifference;

TextFigures figures_of(const iiif::PageText& text) {
  TextFigures figures;
  for (const iiif::Line* line : text.lines()) {
    for (const iiif::Word& word : line->words) {
      ++figures.words;
      figures.rated_words += word.confidence >= 0 ? 1 : 0;
      figures.confidence_sum += std::max(word.confidence, 0);
    }
  }
  return figures;
}

/// 0 unless they are in one row. Without boxes, how alike their texts are.
double affinity(const iiif::Line& one, const iiif::Line& other) {
  if (one.box.empty() || other.box.empty()) {
    const std::u32string a = letters_of(iiif::text_of(one.words));
    const std::u32string b = letters_of(iiif::text_of(other.words));
    return std::max(1 - (2.0 * static_cast<double>(edit_distance(a, b)) /
                         static_cast<double>(std::max(a.size(), b.size()))),
                    0.0);
  }
  const Rect shared = one.box.clipped_to(other.box);
  if (2 * shared.height < std::min(one.box.height, other.box.height)) return 0;
  return static_cast<double>(shared.size().area()) /
         static_cast<double>(iiif::united(one.box, other.box).size().area());
}

/// Each line of the second goes with the line of the first that it fits best.
std::vector<Difference> differences_of(const iiif::PageText& first, const iiif::PageText& second) {
  const std::vector<const iiif::Line*> lines = first.lines();
  std::vector<Difference> pairs;
  pairs.reserve(lines.size());
  for (const iiif::Line* line : lines) pairs.push_back({line->box, {iiif::text_of(line->words)}});
  for (const iiif::Line* line : second.lines()) {
    std::size_t best = pairs.size();
    double most = 0;
    for (std::size_t i = 0; i < lines.size() && most < 1; ++i) {
      const bool is_taken =
          (line->box.empty() || lines[i]->box.empty()) && !pairs[i].texts[1].empty();
      const double own = is_taken ? 0 : affinity(*lines[i], *line);
      if (own > most) best = i;
      most = std::max(most, own);
    }
    if (best == pairs.size()) pairs.emplace_back();
    Difference& pair = pairs[best];
    pair.box = iiif::united(pair.box, line->box);
    pair.texts[1] += (pair.texts[1].empty() ? "" : " ") + iiif::text_of(line->words);
  }
  std::erase_if(pairs, [](const Difference& pair) { return pair.texts[0] == pair.texts[1]; });
  return pairs;
}

void compare_boundaries(const std::array<std::filesystem::path, 2>& folders,
                        const store::SegmentationOptions& options, Comparison& comparison) {
  const HeadlineModel model(builtin_headline_model());
  std::vector<Comparison::BoundaryDifference>& all = comparison.boundaries;
  // A manifest has what people had decided by then. Only the text is to make a difference.
  std::map<std::string_view, const store::PackPage*> facts;
  for (const store::PackPage& page : comparison.packs[0].pages) facts.emplace(page.id, &page);
  for (std::size_t side = 0; side < 2; ++side) {
    store::PackListing listing = comparison.packs.at(side);
    for (store::PackPage& page : listing.pages) {
      page.corrections.clear();
      if (const auto first = facts.find(page.id); first != facts.end()) {
        page.type = first->second->type;
        page.pictures = first->second->pictures;
      }
    }
    const Segmentation volume =
        Segmentation::of(folders.at(side), std::move(listing), options, model);
    for (const Segmentation::Cut& cut : volume.cuts) {
      const store::Boundary& boundary = cut.boundary;
      auto same = std::ranges::find_if(all, [&](const Comparison::BoundaryDifference& known) {
        const auto& other = known.boundaries[0];
        return side == 1 && other && !known.boundaries[1] && other->kind == boundary.kind &&
               other->place.page_id == boundary.place.page_id &&
               (other->place.box.overlap(boundary.place.box) > 0.2 ||
                (other->place.opens_page && boundary.place.opens_page));
      });
      if (same == all.end()) same = all.insert(same, {volume.layouts[cut.position.page].page});
      same->boundaries.at(side) = boundary;
    }
  }
  std::ranges::stable_sort(
      all, {}, [](const Comparison::BoundaryDifference& each) { return each.page.index; });
}

}  // namespace

void TextFigures::operator+=(const TextFigures& other) {
  words += other.words;
  rated_words += other.rated_words;
  confidence_sum += other.confidence_sum;
  errors.characters += other.errors.characters;
  errors.wrong_characters += other.errors.wrong_characters;
  errors.words += other.errors.words;
  errors.wrong_words += other.errors.wrong_words;
}

Comparison Comparison::of(const std::array<std::filesystem::path, 2>& folders,
                          const store::SegmentationOptions& options,
                          const std::filesystem::path& truth) {
  Comparison comparison{{store::read_pack(folders[0]), store::read_pack(folders[1])}};
  const Transcriptions transcriptions(truth);
  std::map<std::string_view, std::size_t> places;
  std::vector<std::array<store::PackPage, 2>> pairs;
  for (std::size_t side = 0; side < 2; ++side) {
    for (const store::PackPage& page : comparison.packs.at(side).pages) {
      const std::size_t place = places.emplace(page.id, pairs.size()).first->second;
      pairs.resize(std::max(pairs.size(), place + 1));
      pairs[place].at(side) = page;
      pairs[place].at(side).corrections.clear();
    }
  }
  for (const auto& [first, second] : pairs) {
    const std::array texts{store::published_text_in(folders[0], first),
                           store::published_text_in(folders[1], second)};
    PageDifference page{first.id.empty() ? second : first,
                        {figures_of(texts[0]), figures_of(texts[1])}};
    const std::array plain{running_text(texts[0].plain()), running_text(texts[1].plain())};
    page.characters = std::max(std::ssize(plain[0]), std::ssize(plain[1]));
    page.differing_characters = edit_distance(plain[0], plain[1]);
    page.lines = differences_of(texts[0], texts[1]);
    const auto right = transcriptions.of(page.page);
    comparison.transcribed_pages += right ? 1 : 0;
    for (std::size_t side = 0; side < 2; ++side) {
      if (right) page.figures.at(side).errors = errors_in(plain.at(side), *right);
      comparison.totals.at(side) += page.figures.at(side);
    }
    comparison.pages.push_back(std::move(page));
  }
  if (!truth.empty() && comparison.transcribed_pages == 0)
    fail(Fault::not_found,
         "{} has no transcription of this book: name each after its scan, as in 0012.gt.txt for "
         "0012.jp2",
         truth.string());
  compare_boundaries(folders, options, comparison);
  return comparison;
}

}  // namespace platen::indexer
