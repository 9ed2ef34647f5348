#include "indexer/description/toml_file.hpp"

#include <catch2/catch.hpp>

#include "tests/indexer/description/shown_fields.hpp"

namespace platen::indexer {

TEST_CASE("TOML gives texts in several languages, links and places") {
  const TomlFile file = read_toml_file(R"(
    Title.de = "Kräuter"
    Title.en = "Herbs"
    creator = ["A", "B"]
    subjects = { fr = ["Herbes", "Jardins"], none = "1543" }
    volume = 4
    behavior = "Multi Part"
    homepage = "https://example.org/a"
    seeAlso = [{ url = "http://example.org/m", label.en = "MODS", format = "text/xml" }, "http://b"]
    provider = { name = "Library", logo = "https://example.org/l.png" }
    navPlace = [[48.85, 2], "-1.5, 3", { latitude = 1, longitude = 2, label = "Sea" }]
    objects = "Files"
    camera_position = true
    [summary]
    sr-latn = "Bilje"
    [metadata]
    Height = 20.1
    Binding = { label = { de = "Einband", en = "Binding" }, value.de = "Leder" }
    Note = ""
  )");
  CHECK(file.complaints.empty());
  CHECK(shown(file.fields) ==
        Lines{"title=Kräuter@de|Herbs@en", "author=A|B", "subject=Herbes@fr|Jardins@fr|1543",
              "volume=4 {order=4}", "behaviour=multi-part", "homepage=https://example.org/a",
              "see_also<MODS@en>=http://example.org/m {format=text/xml}", "see_also=http://b",
              "provider=Library {logo=https://example.org/l.png}",
              "nav_place= {latitude=48.85} {longitude=2}",
              "nav_place= {latitude=-1.5} {longitude=3}",
              "nav_place=Sea {latitude=1} {longitude=2}", "summary=Bilje@sr-Latn", "<Height>=20.1",
              "<Einband@de|Binding@en>=Leder@de", "<Note>="});
  CHECK(file.objects == "files");
  CHECK(file.shows_camera_position == true);
  CHECK(file.access.empty());
}

TEST_CASE("TOML's year keeps its text, and its date gives the EDTF") {
  const auto [toml, field] = GENERATE(table<const char*, const char*>({
      {"year = 'c. 1850'", "date=c. 1850 {edtf=1850~} {year=c. 1850}"},
      {"year = 'An XII'", "date=An XII {year=An XII}"},
      {"date = 1914-08-01", "date=1914-08-01 {edtf=1914-08-01} {year=1914}"},
      {"year = 1915\ndate = 'May 1914'", "date=May 1914 {edtf=1914-05} {year=1915}"},
      {"date = 'o.J.'", "date=o.J."},
  }));
  const TomlFile file = read_toml_file(toml);
  CHECK(shown(file.fields) == Lines{field});
  CHECK(file.complaints.empty());
}

TEST_CASE("TOML's contents are nested") {
  const TomlFile file = read_toml_file(R"([[contents]]
    title = "Part"
    [[contents.contents]]
    title.la = "Caput"
    page = 3
    last_page = "iv"
    [[contents]]
    page = 8
    [[contents.contents]]
    title = "Index"
    page = "9.tif")");
  Lines entries;
  for (const auto& [title, page, last_page, depth, line] : file.contents)
    entries.push_back(fmt::format("{} {}-{} {} {}", shown(title), page, last_page, depth, line));
  CHECK(entries == Lines{"Part 3- 0 1", "Caput@la 3-iv 1 3", "Index 9.tif- 0 9"});
  CHECK(file.complaints == Lines{"line 7: contents lacks its title, and the entry is left out"});
}

TEST_CASE("a wrong entry of a TOML file is named, and the others count") {
  const auto [entry, complaint] = GENERATE(table<std::string, std::string>({
      {"titel = 'x'", "line 2: titel is not a key of book.toml; did you mean title?"},
      {"colour = 'x'", "line 2: colour is not a key of book.toml; free fields go under [metadata]"},
      {"DOI = 'kept'", "line 2: DOI is given twice"},
      {"date = 'Easter'", "line 2: date is not understood"},
      {"homepage = 'javascript:alert(1)'", "line 2: homepage must be a URL"},
      {"see_also = { label = 'x' }", "line 2: see_also must be a URL"},
      {"nav_place = [91, 0]", "line 2: nav_place must have a latitude"},
      {"behaviour = 'flip'", "line 2: behaviour must be one of paged"},
      {"behaviour = ['paged', 'individuals']", "line 2: behaviour may have only one"},
      {"viewing_direction = 'up'", "line 2: viewing_direction must be one of"},
      {"open_thumbnails = 'big'", "line 2: open_thumbnails must be a number"},
      {"camera_position = 'perhaps'", "line 2: camera_position must be true or false"},
      {"contents = 'x'", "line 2: contents must be tables"},
      {"[title]\nGerman = 'x'", "line 3: German is not the code of a language"},
      {"[title]\nde = 'x'\nyear = 1900", "line 4: year belongs to the table above it"},
  }));
  const TomlFile file = read_toml_file("doi = 'kept'\n" + entry);
  REQUIRE(file.complaints.size() == 1);
  CHECK_THAT(file.complaints[0], Catch::StartsWith(complaint));
  CHECK(shown(file.fields).at(0) == "doi=kept");
}

TEST_CASE("a file that is not TOML is refused with the line, the key and the cause") {
  const auto [entry, message] = GENERATE(table<std::string, std::string>({
      {"title = Birds of Ely", "line 3: title lacks its quotation marks"},
      {"title = true story", "line 3: title lacks its quotation marks"},
      {"date = 1914-1918", "line 3: date lacks its quotation marks"},
      {"title = Birds\"", "line 3: title lacks its quotation marks"},
      {"title = \"Birds", "line 3: title lacks its closing quotation mark"},
      {"title = \"\"\"Birds\nof Ely", "line 3: title lacks its closing quotation mark"},
      {"title = “Birds”", "line 3: title has curly quotation marks"},
      {"title = \"Birds”", "line 3: title has curly quotation marks"},
      {"author = [\n\"A\",\n„B“]", "line 5: author has curly quotation marks"},
      {"title = \"The \"Ely\" birds\"", "line 3: title has more text after its value"},
      {"cover = \"C:\\scans\\1.tif\"", "line 3: cover has a backslash"},
      {"cover = \"C:\\Users\"", "line 3: cover has a backslash"},
      {"cover = \"scans\\\"", "line 3: cover has a backslash"},
      {"title: \"Birds\"", "line 3: title has : where = belongs"},
      {"title =", "line 3: title has no value"},
      {"Birds of Ely", "line 3: Birds of Ely lacks its ="},
      {"Call number = 1", "line 3: Call number needs quotation marks"},
      {"author = [\"A\", \"B\"", "line 3: author lacks its closing ]"},
      {"author = [\"A\" \"B\"]", "line 3: author lacks a comma"},
      {"title = { de = \"A\"", "line 3: title lacks its closing }"},
      {"[metadata", "line 3: metadata lacks its closing bracket"},
      {"doi = \"again\"", "line 3: doi is given twice"},
      {"[metadata]\n[metadata]", "line 4: metadata is given twice"},
      {"a = " + std::string(5000, '['), "line 3: a is nested more than 32 deep"},
      {fmt::format("{}=1", fmt::join(Lines(50'000, "a"), ".")),
       "line 3: it is nested more than 32"},
      {std::string(1 << 20, '#'), "it is larger than 1 MB"},
  }));
  CHECK_THROWS_WITH(
      read_toml_file("# It's “fine”\r\ndoi = \"a “b” \\\\\"\r\n" + entry + "\r\nyear = 1\r\n"),
      Catch::StartsWith(message));
}

TEST_CASE("a misplaced or misspelt access still closes the book") {
  const char* toml = GENERATE(
      "access = 'staff'", "access = true", "[access]", "acess = 'login'",
      "acess = 'login'\naccess = 'open'", "access = 'login'\nAccess = 'open'",
      "[title]\nde = 'A'\naccess = 'login'", "[title]\nacess = 'login'",
      "[metadata]\nAccess = 'Login'", "[metadata]\naccess = 'restricted'",
      "[metadata.Note]\naccess = 'login'", "[book]\naccess = 'login'",
      "[provider]\nname = 'A'\naccess = 'login'", "[[contents.contents]]\naccess = 'login'");
  CAPTURE(toml);
  CHECK(read_toml_file(toml).access == "login");
}

TEST_CASE("other words about access do not close the book") {
  CHECK(read_toml_file("[metadata]\nAccess = 'Gift of 1901'").access.empty());
  CHECK(read_toml_file("title = 'Login'\naccess = 'Open'").access == "open");
  CHECK(read_toml_file("[title]\naccess = 'clickthrough'").access == "clickthrough");
}

}  // namespace platen::indexer
