#include "support/sheets/table.hpp"

#include <catch2/catch.hpp>
#include <fmt/format.h>

#include "support/io/spool.hpp"
#include "support/zip/zip_writer.hpp"

namespace platen {
namespace {

/// Each row as "number:cell|cell;", from the header on.
std::string rows_of_table(std::string bytes) {
  std::string rows;
  const auto take = [&](const TableRow& row) {
    rows += fmt::format("{}:{};", row.number, fmt::join(row.cells, "|"));
  };
  read_table(std::make_shared<Spool>(Spool::holding(std::move(bytes))),
             std::filesystem::temp_directory_path(),
             {[](std::string_view cell) { return cell == "file" || cell == "title"; }, take, take});
  return rows;
}

std::string zip_of(const std::vector<std::pair<std::string, std::string>>& members) {
  std::string bytes;
  ZipWriter zip([&](std::string_view piece) { bytes += piece; });
  for (const auto& [name, content] : members) zip.add(name, Spool::holding(content));
  zip.finish("");
  return bytes;
}

/// Its first sheet is hidden. Its styles are: none, a day, a month, a number with a unit, "0000".
std::string workbook_with(const std::string& rows, bool counts_from_1904 = false) {
  return zip_of(
      {{"xl/workbook.xml", fmt::format(R"(<workbook xmlns:r="r"><workbookPr date1904="{}"/><sheets>
          <sheet state="hidden" r:id="a"/><sheet r:id="b"/></sheets></workbook>)",
                                       counts_from_1904)},
       {"xl/_rels/workbook.xml.rels", R"(<Relationships>
          <Relationship Id="a" Type="x/worksheet" Target="a.xml"/>
          <Relationship Id="b" Type="x/worksheet" Target="/xl/sheets/b.xml"/>
          <Relationship Id="c" Type="x/styles" Target="styles.xml"/>
          <Relationship Id="d" Type="x/sharedStrings" Target="strings.xml"/></Relationships>)"},
       {"xl/styles.xml",
        R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409]mmmm\ yyyy"/>
          <numFmt numFmtId="165" formatCode="0 &quot;days&quot;"/>
          <numFmt numFmtId="166" formatCode="0000"/></numFmts>
          <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/>
          <xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="166"/></cellXfs></styleSheet>)"},
       {"xl/strings.xml", R"(<sst><si><t>file</t></si>
          <si><r><t>ti</t></r><r><t>tle</t></r><rPh><t>sound</t></rPh></si></sst>)"},
       {"xl/a.xml", "<worksheet/>"},
       {"xl/sheets/b.xml", R"(<worksheet><sheetData><row><c t="str"><v>Photographs</v></c></row>
          <row r="3"><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>)" +
                               rows + "</sheetData></worksheet>"}});
}

}  // namespace

TEST_CASE("a table reads the same however it is saved") {
  std::string wide = "\xff\xfe";
  for (const char c : std::string("file\ttitle\r\na\tM\xfchle, alt\r\n")) wide += {c, '\0'};
  for (const std::string& bytes : std::vector<std::string>{
           "file,title\na,\"Mühle, alt\"", "\ufefffile;title\r\na;Mühle, alt\r\n;\r\n",
           "file|title\ra|M\xfchle, alt\r", "file , title,,\n\u00a0a,\"Mühle, alt\",,\n", wide})
    CHECK(rows_of_table(bytes) == "1:file|title;2:a|Mühle, alt;");
}

TEST_CASE("a table's header is found below titles, and only once") {
  CHECK(rows_of_table("sep=:\nfile:title\na:b,c,d") == "2:file|title;3:a|b,c,d;");
  CHECK(rows_of_table("Box 1, 2, 3\n\nfile;title\na;b\n\nFile;Title\nc;d") ==
        "3:file|title;4:a|b;7:c|d;");
  CHECK(rows_of_table("Box\none,two\na,title") == "2:one|two;3:a|title;");
  CHECK(rows_of_table("\n\n").empty());
}

TEST_CASE("an unclosed quotation mark is named by its row") {
  CHECK(rows_of_table("file,title\r\na,\"two\r\n\"\"lines\"\"\"\r\nb,a 5\" disk") ==
        "1:file|title;2:a|two\r\n\"lines\";3:b|a 5\" disk;");
  for (const char* rest : {"", "\n", "\nc,d\n", "\nc,\"d, e\"\nf,g\n"}) {
    CHECK_THROWS_WITH(rows_of_table(std::string("file,title\na,b\nb,\"open") + rest),
                      Catch::StartsWith("row 3: a quotation mark is not closed"));
  }
}

TEST_CASE("a workbook's cells become text") {
  CHECK(
      rows_of_table(workbook_with(R"(
      <row r="5"><c r="A5" t="inlineStr"><is><t>a_x000D_&amp;_x005F_b_x</t></is></c>
        <c r="D5"><f>1+1</f><v>0.30000000000000004</v></c><c t="b"><v>1</v></c>
        <c t="e"><v>#N/A</v></c></row>
      <row><c s="1"><v>5327.75</v></c><c s="1"><v>1</v></c><c s="1"><v>-1</v></c>
        <c s="2"><v>5327</v></c><c s="3"><v>12</v></c><c s="4"><v>7</v></c>
        <c><v>1.914E3</v></c></row>)")) ==
      "3:file|title;5:a&_b_x|||0.3|true;6:1914-08-01|1900-01-01|1899-12-29|1914-08|12|0007|1914;");
  CHECK(rows_of_table(workbook_with(R"(<row><c s="1"><v>3865</v></c></row>)", true)) ==
        "3:file|title;4:1914-08-01;");
}

TEST_CASE("a table that cannot be read says what to do") {
  using Catch::Contains;
  CHECK_THROWS_WITH(rows_of_table("\xd0\xcf\x11\xe0...."), Contains(".xls") && Contains("CSV"));
  CHECK_THROWS_WITH(rows_of_table(zip_of({{"content.xml", "<a/>"}})), Contains(".ods"));
  CHECK_THROWS_WITH(rows_of_table(workbook_with("<row><c></row>")),
                    Contains("row 4: the workbook"));
  CHECK_THROWS_WITH(rows_of_table(workbook_with(R"(<row><c t="s"><v>2</v></c></row>)")),
                    Contains("row 4") && Contains("a text is missing"));
  CHECK_THROWS_WITH(rows_of_table(workbook_with(R"(<row><c r="XFD4"><v>2</v></c></row>)")),
                    Contains("row 4: it has more than 1000 columns"));
  CHECK_THROWS_WITH(rows_of_table("file\n" + std::string(100'001, 'a')), Contains("row 2: a cell"));
  std::string long_table = "file\n";
  for (int row = 0; row <= 500'000; ++row) long_table += "a\n";
  CHECK_THROWS_WITH(rows_of_table(long_table), Contains("more than 500000 rows"));
}

}  // namespace platen
