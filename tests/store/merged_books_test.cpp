// Citations and people's work follow the pages when several books become one.

#include <catch2/catch.hpp>

#include "store/illustrations/single_object.hpp"
#include "store/illustrations/tables.hpp"
#include "store/review/tables.hpp"
#include "tests/store/shelf.hpp"

namespace platen::store {
namespace {

/// The masters "t" have three pages, and the access copies "j" show the last two of them.
struct TwoForms : Shelf {
  TwoForms() {
    shelve(book("t", 3));
    shelve(book("j", 2));
  }

  void merge(std::vector<Boundary> entries = {}) {
    catalogue.apply({ShelveBooks{{book("m", 3, std::move(entries), "t")},
                                 {{"j", "m"}, {"t", "m"}},
                                 {{"j1", "t2"}, {"j2", "t3"}}}});
  }

  [[nodiscard]] Page page(const char* id) const {
    return catalogue.read([&](const Snapshot& now) { return listed_page(now, id); });
  }
  [[nodiscard]] bool is_signed_off(const char* id) const {
    return catalogue.read(
        [&](const Snapshot& now) { return listed_book(now, id).signed_off_at != 0; });
  }
  [[nodiscard]] std::vector<Decision> log(const char* id) const {
    return catalogue.read([&](const Snapshot& now) { return decisions_of(now, id, SIZE_MAX); });
  }
  [[nodiscard]] std::string cited_title(const char* book_id, int number) const {
    const auto now_number =
        catalogue.read([&](const Snapshot& now) { return cited_article(now, book_id, number); });
    return contents("m").starts.at(now_number - 1).title();
  }
};

void detect(Shelf& shelf, const std::string& page_id, const std::string& detector,
            std::vector<Finding> findings) {
  const Page page =
      shelf.catalogue.read([&](const Snapshot& now) { return listed_page(now, page_id); });
  const Work work = page.work(illustrations_step);
  REQUIRE(work.progress == Progress::pending);
  shelf.catalogue.apply({FinishDetection{work.task, "builtin", detector, std::move(findings)}});
}

Illustration cited_picture(const Shelf& shelf, const char* id) {
  return shelf.catalogue.read(
      [&](const Snapshot& now) { return existing_illustration(now, id).illustration; });
}

}  // namespace

TEST_CASE("the articles of all merged books lead to the entries that the files give") {
  TwoForms shelf;
  shelf.catalogue.apply(
      {AcceptArticles{"t", {}, {found("HERONS", "t1", 0), found("EELS", "t2", 4)}}});
  shelf.catalogue.apply(
      {AcceptArticles{"j", {}, {found("EELS", "j1", 4), found("PIKE", "j2", 0)}}});
  shelf.decide("j", ArticlePatch{2, {ArticleField::title}, {.title = "Of the pike"}});
  shelf.merge(table({given("Herons", {{"t1"}}), given("Eels", {{"t2"}}), given("Pike", {{"t3"}})}));

  CHECK(shelf.titles("m") == "1 Herons, 2 Eels, 3 Of the pike");
  CHECK(shelf.cited_title("t", 1) == "Herons");
  CHECK(shelf.cited_title("t", 2) == "Eels");
  CHECK(shelf.cited_title("j", 1) == "Eels");
  CHECK(shelf.cited_title("j", 2) == "Of the pike");
  shelf.catalogue.apply({UndoDecision{"m", 1}});
  CHECK(shelf.cited_title("j", 2) == "Pike");
}

TEST_CASE("given entries that share a page go to their own counterparts in a copy") {
  Shelf shelf;
  const auto entries = [](const std::string& page) {
    return std::vector{given("Fire", {{page, {0, 0, 0.5, 1}}}),
                       given("Flood", {{page, {0.5, 0, 0.5, 1}}})};
  };
  std::vector<Boundary> old = entries("a1");
  old[0] = given("Frost", {{"a1", {0, 0, 0.2, 0.2}}});
  std::ranges::reverse(old);
  shelf.shelve(book("a", 1, table(old)));
  shelf.shelve(book("c", 1, table(entries("c1"))));
  shelf.decide("a", ArticlePatch{1, {ArticleField::title}, {.title = "The flood"}});
  shelf.catalogue.apply({ShelveBooks{{}, {{"a", "c"}}, {{"a1", "c1"}}}});
  CHECK(shelf.titles("c") == "1 Fire, 2 The flood");
  CHECK(shelf.titles("c", 3) == "1 Fire, 2 The flood, 3 Frost");
}

TEST_CASE("decisions, corrections and pictures of an access copy go to the master") {
  TwoForms shelf;
  const iiif::Correction on_master{{0.1, 0.1, 0.5, 0.02}, 0, "barbour", "arbour"};
  const iiif::Correction on_copy{{0.101, 0.1005, 0.499, 0.02}, 0, "barbour", "harbour"};
  shelf.decide("t", LinePatch{"t2", on_master});
  shelf.decide("j", LinePatch{"j1", on_copy});
  shelf.decide("j", PagePatch{"j2", {PageField::number}, {.number = "iii"}});
  shelf.decide("t", PagePatch{"t1", {PageField::type}, {.type = "cover"}});
  shelf.catalogue.apply({AddIllustration{"j2", {.box = PageBox{0, 0, 0.5, 0.5}}}});
  shelf.merge();

  CHECK(shelf.page("j2").id == "t3");
  CHECK(shelf.page("j2").number() == "iii");
  CHECK(shelf.page("t1").type() == "cover");
  CHECK(cited_picture(shelf, "j2:0").is_listed());
  REQUIRE(shelf.page("t2").corrections.size() == 1);
  CHECK(shelf.page("t2").corrections[0].text == "harbour");

  const std::vector<Decision> log = shelf.log("m");
  REQUIRE(log.size() == 5);
  const auto clash = std::ranges::find_if(
      log, [](const Decision& each) { return each.summary.starts_with("Page"); });
  REQUIRE(clash != log.end());
  shelf.catalogue.apply({UndoDecision{"m", clash->number}});
  CHECK(shelf.page("t2").corrections.at(0).text == "arbour");
}

TEST_CASE("only a book that had all the pages hands on its sign-off") {
  TwoForms shelf;
  SECTION("a part") {
    shelf.decide("j", SignOffPatch{1});
    shelf.merge();
    CHECK_FALSE(shelf.is_signed_off("m"));
    CHECK(shelf.log("m").empty());
  }
  SECTION("the whole") {
    shelf.decide("t", SignOffPatch{1});
    shelf.merge();
    CHECK(shelf.is_signed_off("m"));
  }
  SECTION("a part whose id the merged book keeps") {
    shelf.decide("j", SignOffPatch{1});
    shelf.catalogue.apply(
        {ShelveBooks{{book("j", 3, {}, "t")}, {{"t", "j"}}, {{"j1", "t2"}, {"j2", "t3"}}}});
    CHECK_FALSE(shelf.is_signed_off("j"));
    shelf.catalogue.apply({UndoDecision{"j", shelf.log("j").at(0).number}});
    CHECK(shelf.is_signed_off("j"));
  }
}

TEST_CASE("a page that becomes a single object is one illustration, which follows its title") {
  Shelf shelf;
  ShelveBooks::Shelved object = book("a", 1);
  shelf.shelve(object);
  detect(shelf, "a1", "1", {{.model = "builtin", .box = {0, 0, 0.8, 0.8}}});

  object.source.kind = BookKind::image;
  object.source.description.title = "Drawing room";
  shelf.shelve(object);
  detect(shelf, "a1", std::string(single_object_detector), {single_object_finding()});
  CHECK_FALSE(cited_picture(shelf, "a1:0").is_listed());
  CHECK(cited_picture(shelf, "a1:0").shown.box == PageBox{0, 0, 0.8, 0.8});
  CHECK(cited_picture(shelf, "a1:1").shown.description == "Drawing room");
  CHECK(cited_picture(shelf, "a1:1").type() == "photograph");

  object.source.description = {.title = "The Fens", .metadata = {{"Type", {"Old maps"}}}};
  shelf.shelve(object);
  CHECK(cited_picture(shelf, "a1:1").shown.description == "The Fens");
  CHECK(cited_picture(shelf, "a1:1").type() == "map");
}

}  // namespace platen::store
