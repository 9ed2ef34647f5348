#include <catch2/catch.hpp>

#include "store/presentation/folios.hpp"
#include "store/presentation/manifests.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

/// A page for each word, with that label. Some words give it a type or a hand too.
std::vector<Page> pages_labelled(std::string_view words) {
  std::vector<Page> pages;
  for (const std::string_view word : split(words, ' ')) {
    Page page{.id = fmt::format("p{:019}", pages.size()),
              .index = static_cast<std::uint32_t>(pages.size())};
    page.leaf.scan.size = {100, 150};
    page.leaf.label = word;
    if (word == foldout_type || word == target_type) page.leaf.type = word;
    if (word == "left" || word == "right")
      page.leaf.hand = word == "left" ? Hand::left : Hand::right;
    pages.push_back(std::move(page));
  }
  return pages;
}

/// The openings that a viewer shows, such as "cover | _ 1r | 1v 2r". A filler is "_".
std::string openings_in(const iiif::Manifest& book, bool heeds_hints) {
  std::string shown;
  bool is_full = true;
  const auto show = [&](const std::string& label, bool stands_alone) {
    const bool is_first = shown.empty();
    const bool opens = is_full || stands_alone;
    if (!is_first) shown += opens ? " | " : " ";
    shown += label;
    is_full = is_first || stands_alone || !opens;
  };
  for (const iiif::Canvas& canvas : book.canvases) {
    for (const iiif::Filler filler : canvas.fillers) {
      if (!heeds_hints || filler != iiif::Filler::spacer) show("_", false);
    }
    if (!heeds_hints || !canvas.is_non_paged)
      show(canvas.label, heeds_hints && canvas.stands_alone);
  }
  return shown;
}

}  // namespace

TEST_CASE("a label names a side of a leaf") {
  for (const char* label : {"1r", "[3r]", "12 recto", "f. 2 R", "fol.7ro", "iir", "12bis r", "4ar",
                            "Front flyleaf, recto", "f001r", "9rº"}) {
    INFO(label);
    CHECK(side_named_by(label) == LeafSide::recto);
  }
  for (const char* label : {"1v", "f. 2v", "iiv", "iv v", "12 Verso", "f. 1v — missing", "3v."}) {
    INFO(label);
    CHECK(side_named_by(label) == LeafSide::verso);
  }
  for (const char* label :
       {"", "12", "iv", "v", "XV", "xiv", "cover", "Plate V", "1v-2r", "r", "1850 v. 2", "3 Nov"}) {
    INFO(label);
    CHECK(side_named_by(label) == LeafSide::unknown);
  }
}

TEST_CASE("both kinds of viewer show the right openings") {
  const auto [labels, by_place, by_hints] = GENERATE(table<const char*, const char*, const char*>({
      {"1r 1v 2r", "1r | 1v 2r", "1r | 1v 2r"},
      {"cover 1r 1v 2r", "cover | _ 1r | 1v 2r", "cover | _ 1r | 1v 2r"},
      {"1r 2r 2v 3r", "1r | _ 2r | 2v 3r", "1r | _ 2r | 2v 3r"},
      {"1r 1v 2v 3r", "1r | 1v _ | 2v 3r", "1r | 1v _ | 2v 3r"},
      {"left right left right", "_ | left right | left right", "_ | left right | left right"},
      {"1r foldout 1v 2r", "1r | foldout _ | 1v 2r", "1r | 1v 2r"},
      {"1r 1v foldout 2v 3r", "1r | 1v foldout | 2v 3r", "1r | 1v | 2v 3r"},
      {"target 1r 1v 2r", "target | _ 1r | 1v 2r", "1r | 1v 2r"},
      {"target a b c target", "target | _ a | b c | target", "a | b c"},
      {"target target a b c", "target | target a | b c", "a | b c"},
      {"a b c d", "a | b c | d", "a | b c | d"},
  }));
  const iiif::Manifest book = manifest_of(Book{}, pages_labelled(labels));
  CHECK(openings_in(book, false) == by_place);
  CHECK(openings_in(book, true) == by_hints);
}

TEST_CASE("from right to left, an opening starts with its right page and its verso") {
  const Book book{.source = {.description = {.viewing_direction = "right-to-left"}}};
  CHECK(openings_in(manifest_of(book, pages_labelled("right left right")), false) ==
        "_ | right left | right");
  CHECK(openings_in(manifest_of(book, pages_labelled("cover 1r 1v 2r")), false) ==
        "cover | _ 1r | 1v 2r");
}

TEST_CASE("the halves of a split opening face each other") {
  std::vector<Page> pages = pages_labelled("1v-2r 2v-3r");
  for (Page& page : pages) page.decided.cut = 5000;
  CHECK(openings_in(manifest_of(Book{}, pages), false) == "_ | 1v 2r | 2v 3r");
}

TEST_CASE("a book without openings has no fillers") {
  const auto is_single = [](const Book& book, std::string_view labels) {
    const iiif::Manifest manifest = manifest_of(book, pages_labelled(labels));
    return std::ranges::count(manifest.description.behaviour, "paged") == 0 &&
           !contains(openings_in(manifest, false), "_");
  };
  const Description scroll = Description::of({{"behaviour", {}, {{"", "continuous"}}}});
  CHECK(is_single(Book{}, "1r 2r 3r 4r 5r"));
  CHECK(is_single({.source = {.kind = BookKind::image}}, "1v"));
  CHECK(is_single({.source = {.description = scroll}}, "cover 1r"));
  CHECK_FALSE(is_single(Book{}, "cover 1r"));
}

TEST_CASE("a given label is not decorated with a guess") {
  Page page = pages_labelled("12").front();
  page.proposed.type = "plate";
  CHECK(canvas_of(page).label == "12");
  page.decided.type = "plate";
  CHECK(canvas_of(page).label == "12 (plate)");
  page.decided = {.number = "xii"};
  CHECK(canvas_of(page).label == "xii");
  page.decided = {};
  page.leaf.label.clear();
  CHECK(canvas_of(page).label == "[1] (plate)");
}

TEST_CASE("a fold-out is non-paged even if it has a picture") {
  Page page = pages_labelled("foldout").front();
  page.proposed.type = "plate";
  CHECK(canvas_of(page).is_non_paged);
  page.decided.type = "content";
  CHECK_FALSE(canvas_of(page).is_non_paged);
}

}  // namespace platen::store
