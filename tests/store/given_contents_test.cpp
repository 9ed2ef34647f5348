// A table of contents that a book's files give becomes its articles when the book is shelved.

#include <catch2/catch.hpp>

#include "store/presentation/ranges.hpp"
#include "tests/store/shelf.hpp"

namespace platen::store {
namespace {

constexpr PageBox left_column{0, 0, 0.5, 1};
constexpr PageBox right_column{0.5, 0, 0.5, 1};

std::vector<Boundary> three_chapters() {
  return table({given("Herons", {{"a1"}}), given("Eels", {{"a2"}}), given("Pike", {{"a3"}})});
}

/// Such as "1(a1 2(a2#0,0,50,200))": each range's number, with its items in the order of version 3.
std::string outline(const std::vector<iiif::Range>& ranges,
                    std::span<const iiif::Range::View> own = {}) {
  std::vector<std::string> items;
  std::size_t next = 0;
  const auto add_views = [&](std::size_t end) {
    for (; next < end; ++next) {
      const auto& [id, box] = own[next];
      items.push_back(box.empty() ? id : fmt::format("{}#{},{}", id, box.x, box.width));
    }
  };
  for (const iiif::Range& range : ranges) {
    add_views(range.views_before);
    items.push_back(fmt::format("{}({})", range.name, outline(range.ranges, range.views)));
  }
  add_views(own.size());
  return fmt::format("{}", fmt::join(items, " "));
}

std::string outline(const Shelf& shelf) {
  return shelf.catalogue.read([](const Snapshot& now) {
    return outline(
        contents_of(listed_book(now, "a"), pages_of(now, "a"), contents_of(now, "a").starts));
  });
}

}  // namespace

TEST_CASE("a given entry keeps its number when its file is edited") {
  Shelf shelf;
  shelf.shelve(book("a", 5, three_chapters()));
  REQUIRE(shelf.titles("a") == "1 Herons, 2 Eels, 3 Pike");

  SECTION("nothing is written if nothing has changed") {
    const std::uint64_t revision = shelf.contents("a").revision;
    shelf.shelve(book("a", 5, three_chapters()));
    CHECK(shelf.contents("a").revision == revision);
  }
  SECTION("one is retitled, one is moved, and a new one takes its place") {
    shelf.shelve(book("a", 5,
                      table({given("Egrets", {{"a1"}}), given("Carp", {{"a2"}}),
                             given("Pike", {{"a3"}}), given("Eels", {{"a5"}})})));
    CHECK(shelf.titles("a") == "1 Egrets, 4 Carp, 3 Pike, 2 Eels");
  }
  SECTION("one that is gone can be cited, gives its number to no other, and may come back") {
    shelf.shelve(book("a", 5, table({given("Herons", {{"a1"}}), given("Pike", {{"a3"}})})));
    CHECK(shelf.titles("a") == "1 Herons, 3 Pike");
    CHECK(shelf.titles("a", 2) == "1 Herons, 2 Eels, 3 Pike");
    shelf.shelve(book("a", 5, table({given("Carp", {{"a2"}}), given("Eels", {{"a4"}})})));
    CHECK(shelf.titles("a") == "4 Carp, 2 Eels");
  }
  SECTION("its pages are replaced") {
    ShelveBooks change{{book("a", 3, table({given("Egrets", {{"n1"}})}), "n")}};
    change.successors = {{"a1", "n1"}, {"a2", "n2"}, {"a3", "n3"}};
    shelf.catalogue.apply({change});
    CHECK(shelf.titles("a") == "1 Egrets");
    CHECK(shelf.titles("a", 3) == "1 Egrets, 3 Pike");
  }
}

TEST_CASE("entries of one title are told apart by their areas") {
  Shelf shelf;
  const Boundary right = given("Notice", {{"a1", right_column}});
  shelf.shelve(book("a", 2, table({right, given("Notice", {{"a2"}})})));
  shelf.shelve(book("a", 2, table({given("Notice", {{"a1", left_column}}), right})));
  CHECK(shelf.titles("a") == "3 Notice, 1 Notice");
}

TEST_CASE("given contents replace what runs have found, but not what people have decided") {
  Shelf shelf;
  shelf.shelve(book("a", 5));
  const std::vector<Boundary> run{found("EELS.", "a2", 7), found("P1ke", "a3", 0),
                                  found("Speck", "a4", 3), found("Tench", "a5", 0)};
  shelf.catalogue.apply({AcceptArticles{"a", {}, run}});
  shelf.decide("a", ArticlePatch{4, {ArticleField::is_verified}, {.is_verified = true}});

  shelf.shelve(book("a", 5, three_chapters()));
  CHECK(shelf.titles("a") == "5 Herons, 1 Eels, 2 Pike, 4 Tench");
  shelf.catalogue.apply({AcceptArticles{"a", {}, run}});
  CHECK(shelf.titles("a") == "5 Herons, 1 Eels, 2 Pike, 4 Tench");

  shelf.shelve(book("a", 5));
  CHECK(shelf.titles("a") == "4 Tench");
  shelf.catalogue.apply({AcceptArticles{"a", {}, run}});
  CHECK(shelf.titles("a") == "1 EELS., 2 P1ke, 3 Speck, 4 Tench");
}

TEST_CASE("decisions about given entries that share a page outlast an edit of the file") {
  Shelf shelf;
  std::vector<Boundary> entries =
      table({given("News", {{"a1"}}), given("Fire", {{"a1", left_column}}, 1),
             given("Flood", {{"a1", right_column}}, 1)});
  shelf.shelve(book("a", 1, entries));
  shelf.decide("a", ArticlePatch{2, {ArticleField::title}, {.title = "A great fire"}});
  shelf.decide("a", ArticlePatch{1, {ArticleField::is_shown}, {.is_shown = false}});
  entries[1].title = "Fyre";
  shelf.shelve(book("a", 1, entries));
  CHECK(shelf.titles("a") == "2 A great fire, 3 Flood");
  CHECK(outline(shelf) == "2(a1 a1#0,50) 3(a1 a1#50,50)");
}

TEST_CASE("a range has its own pages around the ranges inside it, and no target") {
  Shelf shelf;
  ShelveBooks::Shelved volume =
      book("a", 6,
           table({given("Part", {{"a1"}, {"a2"}, {"a3"}, {"a4"}, {"a6"}}),
                  given("Chapter", {{"a2"}, {"a3"}}, 1), given("Figure", {{"a2"}}, 2),
                  given("Jump", {{"a5", right_column}, {"a1", left_column}}),
                  given("Chart", {{"a6"}})}));
  volume.pages[5].second.type = target_type;
  shelf.shelve(volume);
  CHECK(outline(shelf) == "1(a1 2(a2 3(a2) a3) a4) 4(a5 a5#50,50 a1#0,50)");

  shelf.decide("a", PagePatch{"a5", {PageField::cut}, {.cut = 4000}});
  CHECK_THAT(outline(shelf), Catch::EndsWith("4(a5~r4000 a5~r4000#10,50 a1#0,50)"));
}

TEST_CASE("a thousand entries keep their numbers when all are retitled") {
  constexpr int count = 1000;
  const auto entries = [](std::string_view word) {
    std::vector<Boundary> all;
    all.reserve(count);
    for (int i = 0; i < count; ++i)
      all.push_back(given(fmt::format("{} {}", word, i), {{"a1", {0, i / 1000.0, 1, 0.001}}}));
    return table(all);
  };
  Shelf shelf;
  shelf.shelve(book("a", 1, entries("Notice")));
  shelf.shelve(book("a", 1, entries("Letter")));
  const std::vector<ArticleStart> starts = shelf.contents("a").starts;
  REQUIRE(starts.size() == count);
  CHECK(starts.back().title() == "Letter 999");
}

}  // namespace platen::store
