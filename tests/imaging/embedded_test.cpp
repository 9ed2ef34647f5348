#include "imaging/metadata/embedded.hpp"

#include <catch2/catch.hpp>

#include "support/error.hpp"
#include "support/io/little_endian.hpp"
#include "support/io/spool.hpp"

namespace platen::imaging {
namespace {

using namespace std::string_literals;
using iiif::Texts;

std::string segment(char marker, const std::string& body) {
  const std::size_t length = body.size() + 2;
  return std::string{'\xff', marker, static_cast<char>(length >> 8), static_cast<char>(length)} +
         body;
}

std::string xmp_packet(const std::string& properties) {
  return R"(<x:xmpmeta xmlns:x="adobe:ns:meta/">
    <rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description rdf:about="" xmlns:d="http://purl.org/dc/elements/1.1/"
      xmlns:p="http://ns.adobe.com/photoshop/1.0/" xmlns:x2="http://ns.adobe.com/xap/1.0/"
      xmlns:e="http://ns.adobe.com/exif/1.0/" xmlns:r="http://ns.adobe.com/xap/1.0/rights/">)" +
         properties + "</rdf:Description></rdf:RDF></x:xmpmeta>";
}

std::string xmp_segment(const std::string& properties) {
  return segment('\xe1', "http://ns.adobe.com/xap/1.0/\0"s + xmp_packet(properties));
}

std::string iptc_segment(const std::vector<std::pair<char, std::string>>& data_sets) {
  std::string all;
  for (const auto& [number, value] : data_sets)
    all += std::string{'\x1c', 2, number, 0, static_cast<char>(value.size())} + value;
  return segment('\xed',
                 "Photoshop 3.0\0"s + "8BIM\4\4\0\0\0\0\0"s + static_cast<char>(all.size()) + all);
}

struct Tag {
  int number;
  std::string value;
  int type = 2;
};

/// The values come first, then the inner directory if there is one, and the main directory last.
std::string exif_segment(std::vector<Tag> tags, int inner_tag = 0,
                         const std::vector<Tag>& inner = {}) {
  std::string body;
  const auto add_directory = [&](const std::vector<Tag>& entries) {
    std::string directory;
    append_little_endian(directory, entries.size(), 2);
    for (const auto& [number, value, type] : entries) {
      append_little_endian(directory, number, 2);
      append_little_endian(directory, type, 2);
      append_little_endian(directory, value.size() / (type == 5 ? 8 : 1), 4);
      append_little_endian(directory,
                           value.size() > 4 ? 8 + body.size() : read_little_endian(value), 4);
      body += value;
    }
    std::string offset;
    append_little_endian(offset, 8 + body.size(), 4);
    body += directory;
    return offset;
  };
  if (inner_tag != 0) tags.push_back({inner_tag, add_directory(inner), 7});
  const std::string first = add_directory(tags);
  return segment('\xe1', "Exif\0\0II*\0"s + first + body);
}

std::string fractions(const std::vector<int>& numerators) {
  std::string bytes;
  for (const int numerator : numerators) append_little_endian(bytes, numerator + (1ULL << 32), 8);
  return bytes;
}

EmbeddedMetadata in_jpeg(const std::string& segments) {
  return read_embedded_metadata(Spool::holding("\xff\xd8" + segments + "\xff\xda\0\2"s));
}

TEST_CASE("each embedded field comes from the first standard that gives it") {
  const auto found =
      in_jpeg(exif_segment({{270, "By Exif"}, {315, "A; B"}, {33432, " \0Editor\0"s}}) +
              iptc_segment({{5, "By IPTC"}, {120, "A mill"}, {25, "mills"}, {25, "rivers"}}) +
              xmp_segment("<d:title>By XMP</d:title><p:Credit> </p:Credit>"
                          "<r:WebStatement>https://example.org/terms</r:WebStatement>"));
  CHECK(found.title.standard == "XMP");
  CHECK(found.title.texts == Texts{{"", "By XMP"}});
  CHECK(found.description.standard == "IPTC");
  CHECK(found.description.texts == Texts{{"", "A mill"}});
  CHECK(found.subjects.texts == Texts{{"", "mills"}, {"", "rivers"}});
  CHECK(found.creators.standard == "Exif");
  CHECK(found.creators.texts == Texts{{"", "A"}, {"", "B"}});
  CHECK(found.rights.texts == Texts{{"", "Editor"}});
  CHECK(found.rights_url.texts == Texts{{"", "https://example.org/terms"}});
  CHECK(found.credit.standard.empty());
}

TEST_CASE("the default among embedded languages comes first") {
  const auto titles = [](const std::string& fallback) {
    return in_jpeg(xmp_segment(R"(<d:title><rdf:Alt><rdf:li xml:lang="de">Mühle</rdf:li>
        <rdf:li xml:lang="en">Mill</rdf:li><rdf:li xml:lang="x-default">)" +
                               fallback + "</rdf:li></rdf:Alt></d:title>"))
        .title.texts;
  };
  CHECK(titles("Mill") == Texts{{"en", "Mill"}, {"de", "Mühle"}});
  CHECK(titles("Molen") == Texts{{"", "Molen"}, {"de", "Mühle"}, {"en", "Mill"}});
  CHECK(in_jpeg(xmp_segment(R"(<d:title><rdf:Alt><rdf:li xml:lang='x-default'>Mill</rdf:li>
      <rdf:li xml:lang="de">Mühle</rdf:li></rdf:Alt></d:title>)"))
            .title.texts == Texts{{"", "Mill"}, {"de", "Mühle"}});
}

TEST_CASE("IPTC may be in UTF-8 or Latin-1") {
  for (const char* city : {"Köln", "K\xf6ln"}) {
    CHECK(in_jpeg(iptc_segment({{101, "Germany"}, {90, city}})).place.texts ==
          Texts{{"", "Köln, Germany"}});
  }
}

TEST_CASE("what a camera writes by itself is no description") {
  for (const std::string& junk :
       {"OLYMPUS DIGITAL CAMERA         "s, "SONY DSC"s, "      "s, std::string(9, '\0')}) {
    CHECK(in_jpeg(exif_segment({{270, junk}})).description.texts.empty());
  }
}

TEST_CASE("a scanner's signature is neither a creator nor a statement of rights") {
  const auto found = in_jpeg(exif_segment({{270, "Flatbed at work"},
                                           {272, "Flatbed 9, Scanwell"},
                                           {315, "Flatbed 9, Scanwell"},
                                           {33432, "Scanwell 3.1 Build 7"}}));
  CHECK(found.description.texts == Texts{{"", "Flatbed at work"}});
  CHECK(found.creators.texts.empty());
  CHECK(found.rights.texts.empty());
}

TEST_CASE("an embedded date is that of the picture, as far as it is known") {
  const auto date = [](const std::string& segments) {
    const Texts texts = in_jpeg(segments).date.texts;
    return texts.empty() ? "" : texts.front().text;
  };
  const std::string time = "2019:05:04 10:00:00";
  CHECK(date(xmp_segment("<p:DateCreated>1914-08-01T10:00+01:00</p:DateCreated>")) == "1914-08-01");
  CHECK(date(iptc_segment({{55, "19140800"}})) == "1914-08");
  CHECK(date(iptc_segment({{55, "19140000"}})) == "1914");
  CHECK(date(exif_segment({}, 0x8769, {{0x9003, time}})) == "2019-05-04");
  CHECK(date(exif_segment({}, 0x8769, {{0x9003, "0000:00:00 00:00:00"}})).empty());
  CHECK(date(exif_segment({{306, time}}, 0x8769, {{0x9004, time}})).empty());
  CHECK(date(exif_segment({}, 0x8769, {{0x9003, time}, {0x9004, time}, {0xa300, "\2"}})).empty());
  CHECK(date(xmp_segment("<x2:CreateDate>2019-05-04</x2:CreateDate>")).empty());
}

TEST_CASE("an embedded position has its hemispheres") {
  const auto gps = [](int degrees) {
    return exif_segment(
        {}, 0x8825,
        {{1, "S"}, {2, fractions({degrees, 30, 0}), 5}, {3, "E"}, {4, fractions({18, 15, 0}), 5}});
  };
  CHECK(in_jpeg(gps(33)).position == std::pair(-33.5, 18.25));
  CHECK_FALSE(in_jpeg(gps(95)).position);
  CHECK(in_jpeg(gps(33) + xmp_segment("<e:GPSLatitude>52,7.5N</e:GPSLatitude>"
                                      "<e:GPSLongitude>1,30,0W</e:GPSLongitude>"))
            .position == std::pair(52.125, -1.5));
}

TEST_CASE("damaged XMP leaves the other standards to speak") {
  std::string deep;
  for (int level = 0; level < 5000; ++level) deep.insert(0, "<d:a>").append("</d:a>");
  for (const std::string& damage : {"<d:title>"s, "<d:title>&none;</d:title>"s, deep})
    CHECK(in_jpeg(xmp_segment(damage) + iptc_segment({{5, "Mill"}})).title.standard == "IPTC");

  const std::string whole = "\xff\xd8" + exif_segment({{315, "Somebody"}}) +
                            iptc_segment({{5, "Mill"}}) + xmp_segment("<d:title>T</d:title>");
  for (std::size_t length = 0; length < whole.size(); ++length)
    CHECK_NOTHROW(read_embedded_metadata(Spool::holding(whole.substr(0, length))));
}

TEST_CASE("a source that is out of reach is not taken for one without metadata") {
  struct Away final : ByteSource {
    [[nodiscard]] std::uint64_t size() const override { return 100; }
    std::size_t read_some(std::uint64_t /*offset*/, void* /*out*/,
                          std::size_t /*count*/) const override {
      fail(Fault::busy, "away");
    }
  };
  CHECK_THROWS_AS(read_embedded_metadata(Away()), Error);
}

}  // namespace
}  // namespace platen::imaging
