#include "indexer/description/archive_item.hpp"

#include <catch2/catch.hpp>

#include "support/text/html_text.hpp"
#include "tests/indexer/description/shown_fields.hpp"

namespace platen::indexer {

TEST_CASE("an Internet Archive item gives its fields") {
  const ArchiveItem item = read_archive_item(R"(<metadata><sponsor>S</sponsor><title>T</title>
    <creator>A</creator><creator>B</creator><date>[ca. 1851]</date><language>German</language>
    <call_number>C 1</call_number><description>&lt;b&gt;Old&lt;/b&gt; birds</description>
    <volume>1851</volume><rights>Free</rights><licenseurl>http://l</licenseurl><ppi>350</ppi>
    <mediatype>image</mediatype></metadata>)");
  CHECK(shown(item.fields) == Lines{"title=T", "author=A|B", "language=de", "rights=http://l",
                                    "date<Date>=[ca. 1851] {edtf=1851~} {year=1851}",
                                    "summary<Description>=Old birds", "shelfmark<Call number>=C 1",
                                    "<Digitising sponsor>=S"});
  CHECK(item.dpi == 350);
  CHECK(item.is_of_images);
  CHECK_THROWS_WITH(read_archive_item("<files/>"), Catch::Contains("no <metadata>"));
}

TEST_CASE("HTML becomes clean text, and other text stays") {
  CHECK(without_html("<P>Vögel &amp;\n <a href='x'>Eier</a></P><p>1 < 2<br/>A&eacute;</p>"
                     "<script>x()</script><!-- y -->") == "Vögel & Eier\n1 < 2\nAé");
  CHECK(without_html("One &amp; two\nthree") == "One & two\nthree");
  for (const char* text : {"a<b and c>d", "Les <Étoiles>\n<1850>", "R&D <a@example.org>", "x <"})
    CHECK(without_html(text) == text);
}

TEST_CASE("a lent item is told even from a damaged file") {
  const std::string lent = "<metadata>&<Access-Restricted-Item> TRUE </access-restricted-item><a";
  std::string wide = "\xff\xfe";
  for (const char c : lent) wide += {c, '\0'};
  CHECK(is_restricted_item(lent));
  CHECK(is_restricted_item(wide));
  CHECK(is_restricted_item(wide + "x"));
  CHECK(is_restricted_item("<metadata><access-restricted-item>"));
  CHECK_FALSE(is_restricted_item("<access-restricted-item>false</access-restricted-item>"));
  CHECK_FALSE(is_restricted_item("<metadata><access-restricted-item/><a>true</a></metadata>"));
}

}  // namespace platen::indexer
