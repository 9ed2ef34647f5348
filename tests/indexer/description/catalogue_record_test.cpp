#include "indexer/description/catalogue_record.hpp"

#include <catch2/catch.hpp>

#include "tests/indexer/description/shown_fields.hpp"

namespace platen::indexer {
namespace {

Lines fields_in_section(const std::string& record,
                        DescriptionFields (*read)(const XmlElement&) = read_descriptive_section) {
  const XmlDocument document("<dmdSec><mdWrap><xmlData>" + record + "</xmlData></mdWrap></dmdSec>");
  return shown(read(document.root()));
}

}  // namespace

TEST_CASE("MODS describes the original, and not its host or its scan") {
  const std::string record = R"(<mods>
    <relatedItem type="series"><titleInfo><title>Series</title></titleInfo></relatedItem>
    <relatedItem type="host"><titleInfo><title>Works</title></titleInfo>
      <recordInfo><recordIdentifier>H1</recordIdentifier></recordInfo>
      <part><detail type="edition"><number>02</number></detail></part></relatedItem>
    <titleInfo type="alternative"><title>Other</title></titleInfo>
    <titleInfo type="translated" xml:lang="eng"><title>The herbs</title></titleInfo>
    <titleInfo><nonSort>Die</nonSort><title>Kräuter</title><subTitle>ein
      Buch</subTitle><partName>Tafeln</partName></titleInfo>
    <name><namePart type="given">Leo</namePart><namePart type="family">Fuchs</namePart>
      <namePart type="date">1501-1566</namePart><role><roleTerm>aut</roleTerm></role></name>
    <name><namePart>Printer</namePart><role><roleTerm>prt</roleTerm></role></name>
    <originInfo><edition>[Electronic ed.]</edition><dateIssued>2017</dateIssued>
      <publisher>Library</publisher></originInfo>
    <originInfo eventType="publication"><publisher>Isingrin</publisher>
      <place><placeTerm type="code">sz</placeTerm><placeTerm>Basel</placeTerm></place>
      <dateIssued point="end">1545</dateIssued>
      <dateIssued point="start" qualifier="approximate">1543</dateIssued></originInfo>
    <part order="40"><detail type="volume"><number>Band IV</number></detail></part>
    <identifier type="doi">10.1/x</identifier>
    <recordInfo><recordIdentifier>R1</recordIdentifier></recordInfo>
    <language><languageTerm>dt</languageTerm>
      <languageTerm>ger</languageTerm><languageTerm>German</languageTerm></language>
    <subject><topic>Botany</topic></subject><abstract lang="fre">Herbes</abstract>
    <location><shelfLocator>A 12</shelfLocator></location>
    <accessCondition type="use and reproduction">Public Domain Mark 1.0</accessCondition></mods>)";
  CHECK(fields_in_section(record) ==
        Lines{"title=Die Kräuter: ein Buch. Tafeln|The herbs@en", "author=Fuchs, Leo",
              "date=c. 1543–1545 {edtf=1543~/1545} {year=1543}", "publisher=Isingrin",
              "place=Basel", "volume=Band IV {order=40}", "identifier=R1", "doi=10.1/x",
              "edition=2", "language=de", "subject=Botany", "summary=Herbes@fr", "shelfmark=A 12",
              "rights=http://creativecommons.org/publicdomain/mark/1.0/"});
  CHECK(fields_in_section(record, read_host_of) == Lines{"title=Works", "identifier=H1"});
  CHECK(fields_in_section("<mods><titleInfo><title>[Untitled]</title></titleInfo></mods>").empty());
}

TEST_CASE("the number in a MODS title is a volume's, or an issue's if there is a day") {
  const std::string title = "<mods><titleInfo><partNumber>7</partNumber></titleInfo>";
  CHECK(fields_in_section(title + "</mods>") == Lines{"volume=7 {order=7}"});
  CHECK(fields_in_section(title +
                          "<originInfo><dateIssued>08.02.1882</dateIssued></originInfo></mods>") ==
        Lines{"date=08.02.1882 {edtf=1882-02-08} {year=1882}", "<Issue>=7"});
}

TEST_CASE("Dublin Core gives fields, with or without a wrapper") {
  const std::string elements = R"(<title>Harbour</title><title>Second</title><creator>A</creator>
    <issued>2001</issued><date>July 27, 2009</date><identifier>ark:/1/a</identifier>
    <rights>Ask us</rights><license>https://example.org/l</license><type>Image</type>
    <isPartOf>Views</isPartOf>)";
  for (const std::string& record : {elements, "<dublincore>" + elements + "</dublincore>"}) {
    CHECK(fields_in_section(record) == Lines{"title=Harbour", "author=A",
                                             "date=July 27, 2009 {edtf=2009-07-27} {year=2009}",
                                             "ark=ark:/1/a", "rights=https://example.org/l",
                                             "<Type>=Image", "<Rights note>=Ask us"});
    CHECK(fields_in_section(record, read_host_of) == Lines{"title=Views"});
  }
}

TEST_CASE("MARCXML gives fields without its punctuation") {
  CHECK(fields_in_section(R"(<collection><record><controlfield tag="001">7</controlfield>
    <controlfield tag="008">850101s1851    enk           000 0 eng d</controlfield>
    <datafield tag="100"><subfield code="a">Gould, J.,</subfield></datafield>
    <datafield tag="245"><subfield code="a">Birds :</subfield>
      <subfield code="b">a history /</subfield><subfield code="c">by J. Gould.</subfield></datafield>
    <datafield tag="260"><subfield code="a">London :</subfield>
      <subfield code="b">Taylor,</subfield><subfield code="c">[1851?]</subfield></datafield>
    <datafield tag="650"><subfield code="a">Birds</subfield><subfield code="z">Asia.</subfield></datafield>
    <datafield tag="700"><subfield code="a">Owner</subfield><subfield code="4">fmo</subfield></datafield>
    </record></collection>)") == Lines{"author=Gould, J.", "title=Birds: a history", "place=London",
                                       "publisher=Taylor", "date=[1851?] {edtf=1851?} {year=1851}",
                                       "subject=Birds – Asia", "identifier=7", "language=en"});
}

TEST_CASE("Goobi's and Kitodo's named values give fields") {
  const std::string goobi = R"(<mods><extension><goobi>
    <metadata name="CatalogIDDigital" anchorId="true">H1</metadata>
    <metadata name="CatalogIDDigital">R1</metadata><metadata name="TitleDocMain">Les @Fables</metadata>
    <metadata name="PublicationYear">1750</metadata><metadata name="CurrentNo">II</metadata>
    <metadata name="CurrentNoSorting">2</metadata><metadata name="_dateDigitization">2024</metadata>
    <metadata name="Author" type="person"><firstName>Jean</firstName><lastName>Roy</lastName></metadata>
    </goobi></extension></mods>)";
  CHECK(fields_in_section(goobi) == Lines{"title=Les Fables", "date=1750 {edtf=1750} {year=1750}",
                                          "volume=II {order=2}", "identifier=R1",
                                          "author=Roy, Jean"});
  CHECK(fields_in_section(goobi, read_host_of) == Lines{"identifier=H1"});
  CHECK(fields_in_section(R"(<kitodo><metadata name="DateIssued">1867-01-03</metadata>
    <metadata name="CurrentNo">2</metadata><metadata name="DocLanguage">fre</metadata></kitodo>)") ==
        Lines{"date=1867-01-03 {edtf=1867-01-03} {year=1867}", "<Issue>=2", "language=fr"});
}

TEST_CASE("the DFG Viewer's rights and links give fields, if the links are of the web") {
  CHECK(fields_in_section(R"(<rights><owner>Library</owner><ownerLogo>file:///logo</ownerLogo>
    <ownerSiteURL>http://l</ownerSiteURL><ownerContact>a@l</ownerContact><license>cc-by</license></rights>
    <links><reference>http://l/opac</reference><presentation>http://l/1</presentation>
    <presentation>http://l/1</presentation><presentation>javascript:x</presentation></links>)",
                          read_administrative_section) ==
        Lines{"attribution=Library", "provider=Library {homepage=http://l}", "rights=CC-BY",
              "see_also<Catalogue record>=http://l/opac {format=text/html}",
              "homepage=http://l/1"});
}

TEST_CASE("a bag's information is taken without its contacts") {
  CHECK(shown(read_bag_info("Source-Organization : Universit\xe4t\r\nContact-Name: A\r\n"
                            "external-description: Two\r\n   lines\r\nBagging-Date: 2020-05-13\r\n"
                            "Creator: A vendor\r\nDC-Title: Herbal")) ==
        Lines{"attribution=Universität", "summary=Two lines", "title=Herbal"});
}

}  // namespace platen::indexer
