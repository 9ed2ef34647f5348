#include "imaging/metadata/embedded.hpp"

#include <array>

#include "imaging/metadata/exif.hpp"
#include "imaging/metadata/iptc.hpp"
#include "imaging/metadata/packets.hpp"
#include "imaging/metadata/xmp.hpp"
#include "support/io/spool.hpp"

namespace platen::imaging {
namespace {

void fill_gaps(EmbeddedMetadata& known, EmbeddedMetadata more, std::string_view standard) {
  using Of = EmbeddedMetadata;
  for (const auto field :
       std::array{&Of::title, &Of::creators, &Of::description, &Of::subjects, &Of::date, &Of::place,
                  &Of::rights, &Of::rights_url, &Of::credit}) {
    if ((known.*field).texts.empty() && !(more.*field).texts.empty())
      known.*field = {std::string(standard), std::move((more.*field).texts)};
  }
  if (!known.position) known.position = more.position;
}

}  // namespace

EmbeddedMetadata read_embedded_metadata(const ByteSource& image) {
  using namespace metadata;
  const Packets packets = find_packets(image);
  EmbeddedMetadata found;
  if (!packets.xmp.empty()) fill_gaps(found, read_xmp(packets.xmp), "XMP");
  fill_gaps(found, read_iptc(packets.iptc), "IPTC");
  if (packets.is_tiff) {
    fill_gaps(found, read_exif(image), "Exif");
  } else if (!packets.exif.empty()) {
    fill_gaps(found, read_exif(Spool::holding(packets.exif)), "Exif");
  }
  return found;
}

}  // namespace platen::imaging
