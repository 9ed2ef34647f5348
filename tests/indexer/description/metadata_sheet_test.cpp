#include "indexer/description/metadata_sheet.hpp"

#include <catch2/catch.hpp>

#include "tests/indexer/description/shown_fields.hpp"

namespace platen::indexer {
namespace {

MetadataSheet sheet_of(std::string csv) {
  return {file_holding(std::move(csv)), std::filesystem::temp_directory_path()};
}

Lines fields_in_row(const MetadataSheet& sheet, std::size_t index = 0) {
  return shown(sheet.fields_of(sheet.rows().at(index)));
}

Lines keys_in_sheet(const MetadataSheet& sheet) {
  Lines keys;
  for (const auto& row : sheet.rows())
    keys.push_back(row.access.empty() ? row.key : row.key + ':' + row.access);
  return keys;
}

}  // namespace

TEST_CASE("a sheet's usual headers are understood, and the others are free fields") {
  const MetadataSheet sheet = sheet_of(
      "DC.Title,title (de),File Name,dc:creator,Weight (kg),dcterms:subject,Subject[fr],Call "
      "number,"
      "Description,Language,lat,Longitude,Note@en,note@de,Year,Empty,seeAlso\n"
      "Mill,Mühle,.\\box\\1.tif,A; B|C,2,Mills,Moulins,P 1,Old; grey,ger;Latin,\"48,5\",2,One,Eins,"
      "1900,,http://a");
  CHECK(keys_in_sheet(sheet) == Lines{"box/1.tif"});
  CHECK(fields_in_row(sheet) ==
        Lines{"title=Mill|Mühle@de", "author=A|B|C", "<Weight (kg)>=2", "subject=Mills|Moulins@fr",
              "shelfmark=P 1", "summary=Old; grey", "language=de|la",
              "nav_place= {latitude=48.5} {longitude=2}", "<Note>=One@en|Eins@de",
              "see_also=http://a", "date=1900 {edtf=1900} {year=1900}"});
  CHECK(sheet.complaints().empty());
}

TEST_CASE("a sheet's key is its file, else its identifier, else its first column") {
  CHECK(keys_in_sheet(sheet_of("id,object_location\n1,/objects/a.jpg")) == Lines{"objects/a.jpg"});
  CHECK(keys_in_sheet(sheet_of("title,ID\nMill,p1")) == Lines{"p1"});
  CHECK(keys_in_sheet(sheet_of("Bild,title\np1,Mill")) == Lines{"p1"});
  CHECK(keys_in_sheet(sheet_of("folder,file\n7,a\n8,b\n9,")) == Lines{"a", "b", "9"});
  CHECK(keys_in_sheet(sheet_of("folder,file\n7,a\n8,a")) == Lines{"7/a", "8/a"});
}

TEST_CASE("a sheet's column decides whether the day comes first") {
  const std::string start = "file,date\na,01/02/1914\n";
  CHECK(fields_in_row(sheet_of(start + "b,13/02/1914")) ==
        Lines{"date=01/02/1914 {edtf=1914-02-01} {year=1914}"});
  CHECK(fields_in_row(sheet_of(start + "b,02/13/1914")) ==
        Lines{"date=01/02/1914 {edtf=1914-01-02} {year=1914}"});
  for (const char* rest : {"b,n.d.\nc,May 1914", "b,13/02/1914\nc,02/13/1914"}) {
    const MetadataSheet sheet = sheet_of(start + rest);
    CHECK(fields_in_row(sheet) == Lines{"date=01/02/1914 {edtf=1914} {year=1914}"});
    REQUIRE(sheet.complaints().size() == 1);
    CHECK_THAT(sheet.complaints()[0],
               Catch::StartsWith("row 2: date may have the day or the month"));
  }
}

TEST_CASE("a sheet restricts what it names") {
  const MetadataSheet sheet = sheet_of(
      "file,Access\na,Restricted\nb,click-through\nc,public\nd,\ne,logni\nf,Gift of 1901\n"
      "g,closed until 2030\nd,private\nh,slipped,login");
  CHECK(keys_in_sheet(sheet) ==
        Lines{"a:login", "b:clickthrough", "c", "d:login", "e:login", "f", "g:login", "h:login"});
  CHECK(fields_in_row(sheet, 0).empty());
  CHECK(fields_in_row(sheet, 5) == Lines{"<Access>=Gift of 1901"});
  REQUIRE(sheet.complaints().size() == 4);
  CHECK_THAT(sheet.complaints()[0], Catch::StartsWith("row 6: access must be one of"));
  CHECK_THAT(sheet.complaints()[2], Catch::StartsWith("row 9: d is in row 5 already"));
  CHECK_THAT(sheet.complaints()[3], Catch::StartsWith("row 10: column 3 has no header"));
}

TEST_CASE("a wrong cell is named, and the rest of its row counts") {
  const MetadataSheet sheet = sheet_of("file,title,homepage\na,Mill,ftp://a\n,Lost,");
  CHECK(fields_in_row(sheet) == Lines{"title=Mill"});
  REQUIRE(sheet.complaints().size() == 2);
  CHECK_THAT(sheet.complaints()[0], Catch::StartsWith("row 2: homepage must be a URL"));
  CHECK_THAT(sheet.complaints()[1], Catch::StartsWith("row 3: it names no file"));

  CHECK(sheet_of("file,open_thumbnails\na,0").complaints() ==
        Lines{"row 1: open_thumbnails has no effect in a spreadsheet: set it in book.toml"});

  std::string repeated = "file,date\n";
  for (int row = 0; row < 150; ++row) repeated += fmt::format("{},Easter\n", row);
  CHECK(sheet_of(repeated).complaints().back() == "50 more mistakes are not listed");
}

}  // namespace platen::indexer
