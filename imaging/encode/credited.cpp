#include "imaging/encode/credited.hpp"

#include <algorithm>
#include <map>

#include <zlib.h>

#include "imaging/metadata/packets.hpp"
#include "imaging/metadata/values.hpp"
#include "support/io/little_endian.hpp"
#include "support/io/spool.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging {
namespace {

using namespace std::string_literals;

/// An edit of a file: `head` replaces its first `replaced` bytes, and `tail` its last `dropped`.
struct Splice {
  std::string head;
  std::uint64_t replaced = 0;
  std::string tail;
  std::uint64_t dropped = 0;

  static Splice inserting(const ByteSource& file, std::size_t offset, const std::string& bytes) {
    return {file.read(0, offset) + bytes, offset};
  }
};

class SplicedFile final : public ByteSource {
 public:
  SplicedFile(std::shared_ptr<const ByteSource> file, Splice splice)
      : file_(std::move(file)), splice_(std::move(splice)) {}

  [[nodiscard]] std::uint64_t size() const override { return tail_start() + splice_.tail.size(); }

  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override {
    char* const bytes = static_cast<char*>(out);
    std::size_t done = offset < splice_.head.size() ? splice_.head.copy(bytes, count, offset) : 0;
    if (done < count && offset + done < tail_start()) {
      const std::size_t part = std::min<std::uint64_t>(count - done, tail_start() - offset - done);
      file_->read(offset + done - splice_.head.size() + splice_.replaced, bytes + done, part);
      done += part;
    }
    if (done < count && offset + done < size())
      done += splice_.tail.copy(bytes + done, count - done, offset + done - tail_start());
    return done;
  }

 private:
  [[nodiscard]] std::uint64_t tail_start() const {
    return splice_.head.size() + file_->size() - splice_.replaced - splice_.dropped;
  }

  std::shared_ptr<const ByteSource> file_;
  Splice splice_;
};

std::string little(std::uint64_t value, std::size_t count) {
  std::string bytes;
  append_little_endian(bytes, value, static_cast<int>(count));
  return bytes;
}

std::string big(std::uint64_t value, std::size_t count) {
  std::string bytes = little(value, count);
  std::ranges::reverse(bytes);
  return bytes;
}

/// Appends a copy of a little-endian TIFF's directory, with more tags, and points the header to it.
Splice in_tiff(const ByteSource& file, const EncodedCredits& credits, bool takes_xmp = true) {
  const std::size_t word = file.read(2, 1) == "+" ? 8 : 4;  // BigTIFF's are longer.
  const std::size_t count_size = word == 8 ? 8 : 2;
  const std::size_t entry_size = 4 + (2 * word);
  const std::uint64_t old = read_little_endian(file.read(word, word));
  std::map<std::uint64_t, std::string> entries;
  for (std::uint64_t index = read_little_endian(file.read(old, count_size)); index-- > 0;) {
    const std::string entry = file.read(old + count_size + (index * entry_size), entry_size);
    entries[read_little_endian(entry.substr(0, 2))] = entry;
  }
  std::string tail;
  const auto next_offset = [&] {
    tail.append((file.size() + tail.size()) % 2, '\0');
    return little(file.size() + tail.size(), word);
  };
  const auto add = [&](std::uint64_t tag, std::uint64_t type, const std::string& value) {
    const bool fits = value.size() <= word;
    entries[tag] = little(tag, 2) + little(type, 2) + little(value.size(), word) +
                   (fits ? little(read_little_endian(value), word) : next_offset());
    if (!fits) tail += value;
  };
  constexpr std::uint64_t byte_type = 1;
  constexpr std::uint64_t text_type = 2;
  if (!credits.artist.empty()) add(315, text_type, credits.artist + '\0');
  if (!credits.copyright.empty()) add(33432, text_type, credits.copyright + '\0');
  if (takes_xmp) add(700, byte_type, credits.xmp);
  const std::string head = file.read(0, word) + next_offset();
  tail += little(entries.size(), count_size);
  for (const auto& [tag, entry] : entries) tail += entry;
  return {head, head.size(), tail + little(0, word)};
}

std::string exif_packet(const EncodedCredits& credits) {
  const std::string empty = "II*\0\x08\0\0\0\0\0"s;
  const Splice splice = in_tiff(Spool::holding(empty), credits, false);
  return splice.head + empty.substr(splice.replaced) + splice.tail;
}

Splice in_jpeg(const ByteSource& file, const EncodedCredits& credits) {
  const auto segment = [](std::string_view name, const std::string& packet) {
    const std::size_t length = 2 + name.size() + packet.size();
    return length > 0xffff ? "" : ("\xff\xe1" + big(length, 2)).append(name) + packet;
  };
  // JFIF's segment must stay the first.
  const std::size_t offset =
      file.read(2, 2) == "\xff\xe0" ? 4 + metadata::big_endian(file.read(4, 2)) : 2;
  return Splice::inserting(file, offset,
                           segment(metadata::exif_name, exif_packet(credits)) +
                               segment(metadata::xmp_name, credits.xmp));
}

Splice in_png(const ByteSource& file, const EncodedCredits& credits) {
  const auto chunk = [](const std::string& type_and_body) {
    const auto* bytes = reinterpret_cast<const Bytef*>(type_and_body.data());
    return big(type_and_body.size() - 4, 4) + type_and_body +
           big(crc32_z(0, bytes, type_and_body.size()), 4);
  };
  constexpr std::size_t end_of_header = 33;
  return Splice::inserting(file, end_of_header,
                           chunk("eXIf" + exif_packet(credits)) +
                               chunk("iTXtXML:com.adobe.xmp\0\0\0\0\0"s + credits.xmp));
}

/// Metadata needs the extended format, whose first chunk announces it.
Splice in_webp(const ByteSource& file, Size size, const EncodedCredits& credits) {
  const auto chunk = [](const std::string& type, const std::string& body) {
    return type + little(body.size(), 4) + body + std::string(body.size() % 2, '\0');
  };
  constexpr int has_alpha = 0x10;  // A lossless picture's own header has the same bit.
  constexpr int has_exif_and_xmp = 0x0c;
  const std::string first = file.read(12, 13);
  const bool is_extended = first.starts_with("VP8X");
  int flags = is_extended ? first[8] : 0;
  if (first.starts_with("VP8L")) flags = first[12] & has_alpha;
  const std::string features =
      chunk("VP8X", little(flags | has_exif_and_xmp, 4) + little(size.width - 1, 3) +
                        little(size.height - 1, 3));
  Splice splice{.replaced = 12 + (is_extended ? features.size() : 0),
                .tail = chunk("EXIF", exif_packet(credits)) + chunk("XMP ", credits.xmp)};
  // libvips ends the file with Exif of its own, even when it is told not to.
  std::uint64_t end = splice.replaced;
  while (end < file.size() && file.read(end, 4) != "EXIF")
    end += 8 + ((read_little_endian(file.read(end + 4, 4)) + 1) / 2 * 2);
  splice.dropped = file.size() - end;
  const std::uint64_t length = 4 + features.size() + end - splice.replaced + splice.tail.size();
  splice.head = "RIFF" + little(length, 4) + "WEBP" + features;
  return splice;
}

Splice in_gif(const ByteSource& file, const EncodedCredits& credits) {
  const int flags = static_cast<unsigned char>(file.read(10, 1).front());
  const std::size_t end_of_palette = 13 + (flags >= 0x80 ? 6 << (flags & 7) : 0);
  // A decoder takes the packet for blocks with lengths, and this leads it to their end.
  std::string ramp = "\x01";
  for (int byte = 255; byte >= 0; --byte) ramp += static_cast<char>(byte);
  return Splice::inserting(file, end_of_palette,
                           "\x21\xff\x0bXMP DataXMP" + credits.xmp + ramp + '\0');
}

Splice in_jp2(const ByteSource& file, const EncodedCredits& credits) {
  std::size_t offset = 0;
  for (int box = 0; box < 3; ++box)  // The signature, the file's type and the header.
    offset += metadata::big_endian(file.read(offset, 4));
  const std::string body = std::string(metadata::xmp_uuid) + credits.xmp;
  return Splice::inserting(file, offset, big(8 + body.size(), 4) + "uuid" + body);
}

/// An incremental update of what `write_pdf` writes: a new catalogue, and a seventh object.
Splice in_pdf(const ByteSource& file, const EncodedCredits& credits) {
  const std::string end = file.read(file.size() - 40, 40);
  const std::vector<std::string_view> lines = split(trim(end), '\n');
  const std::string_view old_table = lines.at(lines.size() - 2);
  std::string tail = "1 0 obj\n<< /Type /Catalog /Pages 2 0 R /Metadata 7 0 R >>\nendobj\n";
  const std::uint64_t stream = file.size() + tail.size();
  tail += fmt::format(
      "7 0 obj\n<< /Type /Metadata /Subtype /XML /Length {} >>\nstream\n{}\nendstream\nendobj\n",
      credits.xmp.size(), credits.xmp);
  tail += fmt::format(
      "xref\n0 2\n0000000000 65535 f \n{:010} 00000 n \n7 1\n{:010} 00000 n \n"
      "trailer\n<< /Size 8 /Root 1 0 R /Prev {} >>\nstartxref\n{}\n%%EOF\n",
      file.size(), stream, old_table, file.size() + tail.size());
  return {.tail = tail};
}

Splice splice_for(const ByteSource& file, const iiif::Plan& plan, const EncodedCredits& credits) {
  switch (plan.format) {
    case iiif::Format::jpg: return in_jpeg(file, credits);
    case iiif::Format::png: return in_png(file, credits);
    case iiif::Format::webp: return in_webp(file, plan.rotated_size(), credits);
    case iiif::Format::tif: return file.read(0, 2) == "II" ? in_tiff(file, credits) : Splice{};
    case iiif::Format::gif: return in_gif(file, credits);
    case iiif::Format::jp2: return in_jp2(file, credits);
    case iiif::Format::pdf: return in_pdf(file, credits);
  }
  return {};
}

}  // namespace

std::shared_ptr<const ByteSource> with_credits(std::shared_ptr<const ByteSource> file,
                                               const iiif::Plan& plan,
                                               const EncodedCredits& credits) {
  Splice splice = splice_for(*file, plan, credits);
  return std::make_shared<const SplicedFile>(std::move(file), std::move(splice));
}

}  // namespace platen::imaging
