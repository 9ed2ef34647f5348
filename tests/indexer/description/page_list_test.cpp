#include "indexer/description/page_list.hpp"

#include <catch2/catch.hpp>

#include "tests/indexer/description/shown_fields.hpp"

namespace platen::indexer {
namespace {

PageList page_list_of(std::string csv) {
  return read_page_list(file_holding(std::move(csv)), std::filesystem::temp_directory_path());
}

Lines rows_in_list(const PageList& list) {
  Lines rows;
  for (const PageList::Row& row : list.rows) {
    rows.push_back(fmt::format("{}#{},{},{},{}{}{}", row.file, row.place, row.label, row.type,
                               static_cast<int>(row.hand), row.leaf_side,
                               row.is_hidden ? ",hidden" : ""));
  }
  return rows;
}

}  // namespace

TEST_CASE("pages.csv gives labels, types, sides and hidden pages") {
  const PageList list = page_list_of(
      "File;Label;Type;Hidden;Side\n1.tif;;Colour target;X;\n2.tif;1r;Fold-out;no;Recto\n"
      "3.tif;1v;FRONT_COVER;;left");
  CHECK(rows_in_list(list) ==
        Lines{"1.tif#0,,target,0,hidden", "2.tif#0,1r,foldout,0recto", "3.tif#0,1v,cover,1"});
  CHECK(list.complaints.empty());
  CHECK(rows_in_list(page_list_of("page,label\n3,iii")) == Lines{"#3,iii,,0"});
  CHECK(rows_in_list(page_list_of("file,page\na,3")) == Lines{"a#0,3,,0"});
}

TEST_CASE("a doubtful row of pages.csv hides its page, and is named") {
  const PageList list =
      page_list_of("file,type,hiden\na,,perhaps\nb,sketch,\n,cover,\nb,,yes\nc,plate,,yes");
  CHECK(rows_in_list(list) == Lines{"a#0,,,0,hidden", "b#0,,,0,hidden", "c#0,,plate,0,hidden"});
  const Lines starts{"row 2: hidden must be", "row 3: type must be", "row 4: it names no page",
                     "row 5: its page is in row 3", "row 6: it has more cells"};
  REQUIRE(list.complaints.size() == starts.size());
  for (std::size_t i = 0; i < starts.size(); ++i)
    CHECK_THAT(list.complaints[i], Catch::StartsWith(starts[i]));
  CHECK_THROWS_WITH(page_list_of("label,type\ni,cover"), Catch::Contains("lacks the column file"));
  CHECK_THROWS_WITH(page_list_of("file,hidden,hide\na,,"), Catch::Contains("two columns"));
}

TEST_CASE("meta.yml gives pages and sections") {
  const HathiMeta meta = read_hathi_meta(
      "contone_resolution_dpi: 300\nbitonal_resolution_dpi: 600\ntools: [a, {b: c}]\npagedata:\n"
      "\t1.jp2: { label: \"FRONT_COVER\" }\n"
      "\t2.jp2: { orderlabel: 01, label: \"IMAGE_ON_PAGE, CHAPTER_START\" }\n"
      "\t3.jp2: { label: [FOLDOUT, CHAPTER_START] }\n"
      "\t4.jp2: { label: INDEX }\n\t5.jp2:\n\t\tlabel: INDEX\n");
  CHECK(rows_in_list(meta.pages) == Lines{"1.jp2#0,,cover,0", "2.jp2#0,01,,0", "3.jp2#0,,foldout,0",
                                          "4.jp2#0,,,0", "5.jp2#0,,,0"});
  CHECK(meta.sections == decltype(meta.sections){
                             {"2.jp2", "Chapter 1"}, {"3.jp2", "Chapter 2"}, {"4.jp2", "Index"}});
  CHECK(meta.dpi == 300);
}

TEST_CASE("a volume is scanned backwards if its two orders differ") {
  const std::string scanning = GENERATE("left-to-right", "right_to_left");
  const std::string reading = GENERATE("left-to-right", "right_to_left");
  const HathiMeta meta =
      read_hathi_meta(fmt::format("scanning_order: {}\nreading_order: {}", scanning, reading));
  CHECK(meta.is_scanned_backwards == (scanning != reading));
  CHECK(meta.is_right_to_left == reading.starts_with("right"));
}

TEST_CASE("a broken meta.yml is refused with its line") {
  CHECK_THROWS_WITH(read_hathi_meta("a: b\nc: \"open\nd: e\n"), Catch::StartsWith("line 2: "));
  CHECK_THROWS_WITH(read_hathi_meta("a:\n  b: 1\n c: 2\n"), Catch::StartsWith("line 3: "));
  CHECK_THROWS_WITH(read_hathi_meta(std::string(500, '[')), Catch::Contains("nested more than 32"));
}

}  // namespace platen::indexer
