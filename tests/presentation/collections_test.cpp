#include "services/books/collections.hpp"

#include <catch2/catch.hpp>
#include <nlohmann/json.hpp>

#include "iiif/presentation/documents.hpp"
#include "services/collections/replacements.hpp"
#include "services/presentation/collections.hpp"
#include "services/presentation/manifests.hpp"
#include "store/collections/tables.hpp"
#include "support/error.hpp"
#include "tests/store/temporary_folder.hpp"

namespace platen::services {
namespace {

using Json = nlohmann::json;
using Shelved = store::ShelveBooks::Shelved;

/// Its id is its path, and its pages' ids are that with their places, as in "a/b.0". The catalogue
/// needs ids of which none starts with another.
Shelved book_at(const std::string& path, const std::vector<std::string>& page_types = {""}) {
  Shelved book{path, {.path = path, .description = {.title = path}}};
  for (const std::string& type : page_types) {
    const std::string id = fmt::format("{}.{}", path, book.pages.size());
    book.pages.emplace_back(
        id,
        store::Leaf{.scan = {.source = {id}, .fingerprint = id, .size = {90, 120}}, .type = type});
  }
  return book;
}

class Shelves {
 public:
  void apply(const store::ShelveBooks& change) { catalogue_.apply({change}); }
  [[nodiscard]] store::Collection record_at(const std::string& path) const {
    return catalogue_.read([&](const auto& now) { return store::collection_at(now, path); });
  }
  CollectionDetails details(const std::string& id, const ListRequest<>& part = {}) {
    return collection_details(context, {}, indexes, id, part);
  }
  Json collection(const std::string& name, iiif::Version version = iiif::Version::v3) {
    return Json::parse(iiif::collection_json(presented_collection(context, {}, indexes, name, 0),
                                             {"http://h", version}, context.image_policy()));
  }
  [[nodiscard]] Json manifest(const std::string& id,
                              iiif::Version version = iiif::Version::v3) const {
    return Json::parse(iiif::manifest_json(book_manifest(context, {}, id), {"http://h", version},
                                           context.image_policy()));
  }
  std::optional<Fault> refusal_of(const std::string& name) {
    try {
      details(name);
    } catch (const Error& error) {
      return error.fault();
    }
    return std::nullopt;
  }

 private:
  store::Folder folder_;
  store::StateFolder state_{folder_.path};
  store::Catalogue catalogue_{folder_.path};
  store::SearchIndex search_{catalogue_, state_};

 public:
  Context context{{{}, nullptr, &catalogue_, &search_, state_}, Context::Mode::command};
  CollectionIndexCache indexes{1 << 20};
};

}  // namespace

TEST_CASE("a collection without a record answers to its path and its id") {
  Shelves shelves;
  shelves.apply(
      {{book_at("a/b/II"), book_at("a/b/IX"), book_at("a/b/V", {"", ""}), book_at("a/c")}});
  const CollectionDetails inner = shelves.details(shelves.record_at("a/b").id);
  CHECK(inner.is_multi_part);
  CHECK(inner.parent_id == shelves.record_at("a").id);
  CHECK(inner.books.at(2).book.id == "a/b/IX");
  const CollectionDetails outer = shelves.details("a");
  CHECK(std::tuple(outer.facts.books, outer.facts.pages, outer.facts.collections) ==
        std::tuple(4, 5, 1));
  CHECK(shelves.collection("a/b")["behavior"] == Json{"multi-part"});
  CHECK(shelves.collection("a/b", iiif::Version::v2)["viewingHint"] == "multi-part");
  CHECK(shelves.refusal_of("a/c") == Fault::not_found);
}

TEST_CASE("a renamed collection keeps its URL") {
  Shelves shelves;
  store::Collection record = shelves.record_at("old");
  shelves.apply({.books = {book_at("old/1")}, .collections = {record}});
  Shelved moved = book_at("old/1");
  moved.source.path = "new/1";
  record.path = "new";
  shelves.apply({.books = {moved}, .collections = {record}});
  const std::string url = "http://h/presentation/3/collection/old";
  for (const std::string& name : {std::string("old"), std::string("new"), record.id})
    CHECK(shelves.collection(name)["id"] == url);
  CHECK(shelves.manifest("old/1")["partOf"][0]["id"] == url);

  shelves.apply({{book_at("old/2")}});
  const std::string other = shelves.record_at("old").id;
  CHECK(shelves.collection(other)["items"][0]["label"]["none"][0] == "old/2");
  CHECK(shelves.collection("old")["id"] == url);
}

TEST_CASE("a collection has the books that name it, wherever they lie") {
  Shelves shelves;
  std::vector books{book_at("batch2/1"), book_at("batch1/1"), book_at("batch1/data/other")};
  books[0].source.collections = books[1].source.collections = {"Herald"};
  books[2].source.collections = {"batch1"};
  shelves.apply({books});
  CHECK(shelves.details("Herald").books.at(0).book.id == "batch1/1");
  CHECK(shelves.details("Herald").books.size() == 2);
  CHECK(shelves.details("batch1").books.at(0).book.id == "batch1/data/other");
  CHECK(shelves.details("library").collections.size() == 2);
  CHECK(shelves.refusal_of("batch2") == Fault::not_found);
}

TEST_CASE("a list of members goes on after its last one has gone") {
  Shelves shelves;
  shelves.apply({{book_at("a/1"), book_at("a/2"), book_at("a/3"), book_at("a/4")}});
  const auto next = shelves.details("a", {2}).next;
  shelves.apply({{book_at("a/0")}});
  CHECK(shelves.details("a", {2, next}).books.at(0).book.id == "a/3");
  shelves.apply({.withdrawn = {{"a/0"}, {"a/2"}}});
  const CollectionDetails rest = shelves.details("a", {2, next});
  CHECK(rest.books.at(0).book.id == "a/3");
  CHECK_FALSE(rest.next);
}

TEST_CASE("a target is never a cover") {
  Shelves shelves;
  Shelved named = book_at("a/2", {"", "", "target"});
  named.source.cover = 1;
  shelves.apply({{book_at("a/1", {"target", "color card", "", ""}), named}});
  CHECK(shelves.details("a").facts.cover.page_id == "a/1.2");
  CHECK(shelves.details("a").books.at(1).cover_id == "a/2.1");
  CHECK(book_manifest(shelves.context, {}, "a/1").cover == 2);

  store::Collection record = shelves.record_at("a");
  for (const auto& [path, page] : {std::pair{"a/2", "a/2.1"}, {"a/1.3", "a/1.3"}, {"x", "a/1.2"}}) {
    record.description = store::Description::of({{"cover", {}, {}, {{"path", path}}}});
    shelves.apply({.collections = {record}});
    CHECK(shelves.details("a").facts.cover.page_id == page);
  }
}

TEST_CASE("books and collections lead to what has taken their place") {
  Shelves shelves;
  const auto with_id = [](const char* id, const char* path) {
    Shelved book = book_at(path);
    book.id = id;
    return book;
  };
  const store::Collection photos = shelves.record_at("photos");
  shelves.apply({.books = {book_at("older"), with_id("album", "photos"), book_at("bag/data/tif"),
                           with_id("loose", "shelf"), book_at("shelf/gone/1")},
                 .collections = {shelves.record_at("bag/data"), shelves.record_at("shelf/gone")}});
  Shelved bag = with_id("whole", "bag");
  bag.source.holders = {"bag/data/tif"};
  shelves.apply({.books = {book_at("photos/1"), bag},
                 .withdrawn = {{"older", "album"},
                               {"album", "", photos.id},
                               {"bag/data/tif", "whole"},
                               {"shelf/gone/1"}},
                 .collections = {photos}});
  CHECK(collection_in_place_of(shelves.context, {}, "older") == photos);
  CHECK_FALSE(collection_in_place_of(shelves.context, {}, "shelf/gone/1"));
  CHECK_THROWS_WITH(shelves.manifest("older"), Catch::Contains(photos.id));

  CHECK(shelves.refusal_of("bag/data") == Fault::gone);
  CHECK(book_in_place_of(shelves.context, {}, "bag/data") == "whole");
  CHECK(book_in_place_of(shelves.context, {}, "bag") == "whole");
  CHECK(shelves.refusal_of("shelf/gone") == Fault::gone);
  CHECK_FALSE(book_in_place_of(shelves.context, {}, "shelf/gone"));
}

TEST_CASE("a manifest has only what is valid in its version") {
  Shelves shelves;
  Shelved book = book_at("a");
  book.source.description = store::Description::of(
      {{"title", {}, {{"de", "Vögel"}, {"", "Aves"}, {"de", "Die Vögel"}}},
       {"behaviour", {}, {{"", "multi-part"}, {"", "unordered"}, {"", "paged"}}},
       {"homepage", {}, {{"", "javascript:alert(1)"}}},
       {"nav_place", {}, {}, {{"latitude", "nan"}, {"longitude", "0"}}}});
  shelves.apply({{book}});
  const Json now = shelves.manifest("a");
  CHECK(now["label"] == Json::parse(R"({"de": ["Vögel", "Die Vögel"], "none": ["Aves"]})"));
  CHECK(now["behavior"] == Json{"unordered"});
  CHECK_FALSE(now.contains("homepage"));
  CHECK_FALSE(now.contains("navPlace"));
  const Json old = shelves.manifest("a", iiif::Version::v2);
  CHECK(old["label"][0] == Json{{"@value", "Vögel"}, {"@language", "de"}});
  CHECK(old["label"][1] == "Aves");
  CHECK(old["viewingHint"] == "individuals");
}

}  // namespace platen::services
