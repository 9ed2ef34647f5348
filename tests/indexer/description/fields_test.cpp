#include <catch2/catch.hpp>

#include "tests/indexer/description/shown_fields.hpp"

namespace platen::indexer {

TEST_CASE("a dated name gives a date and an edition") {
  const std::string date = "date=1914-08-01 {edtf=1914-08-01} {year=1914}";
  for (const char* name : {"1914-08-01", "19140801", "1914.08.01"})
    CHECK(shown(fields_of_dated_name(name)) == Lines{date});
  for (const char* name : {"1914_08_01_2", "1914080102", "1914-08-01-02"})
    CHECK(shown(fields_of_dated_name(name)) == Lines{date, "edition=2"});
  for (const char* name : {"", "1914", "1914-08", "19140231", "00010101", "1914080100",
                           "19140801023", "1914-08-01 notes", "39015000000001"})
    CHECK(fields_of_dated_name(name).empty());
}

TEST_CASE("a lesser source adds only what is missing") {
  DescriptionFields fields{text_field("title", "Own"),
                           {.name = "author"},
                           {.label = {{"", "GRÖSSE"}}, .values = {{"", "8°"}}},
                           {.label = {{"", "shelfmark"}}},
                           {.label = {{"", "Date"}}, .values = {{"", "In the war"}}}};
  add_missing(fields, with_origin({text_field("title", "Other"),
                                   text_field("author", "A"),
                                   text_field("shelfmark", "B 1"),
                                   date_field("May 1915"),
                                   {.label = {{"", "Größe"}}, .values = {{"", "4°"}}},
                                   text_field("homepage", "http://a"),
                                   text_field("homepage", "http://b")},
                                  "mets.xml"));
  CHECK(shown(fields) ==
        Lines{"title=Own", "author=", "<GRÖSSE>=8°", "<shelfmark>=", "<Date>=In the war",
              "date=1915 {edtf=1915-05} {year=1915}", "homepage=http://a", "homepage=http://b"});
  CHECK(fields.back().origin == "mets.xml");
}

}  // namespace platen::indexer
