#include "imaging/tiff/strip_decoder.hpp"

#include <deque>

#include "imaging/readers/decoder_memory.hpp"

namespace platen::imaging::tiff {

void StripDecoder::decode(const TakeRow& take) const {
  if (directory_.needs_rgba_interface()) {
    decode_through_rgba(take);
  } else {
    decode_rows(take);
  }
}

void StripDecoder::decode_rows(const TakeRow& take) const {
  // libtiff holds one strip as it is stored.
  const Pixels row_bytes = directory_.row_bytes();
  const DecoderMemory memory(std::min(directory_.chunk_bytes(), source_->size()) +
                             (row_bytes * directory_.planes()));

  std::deque<Handle>
      handles;  // One for each plane, since a compressed strip cannot be read at random.
  std::vector<std::uint8_t> samples(row_bytes * directory_.planes());
  std::vector<const std::uint8_t*> rows;
  for (int plane = 0; plane < directory_.planes(); ++plane) {
    const Handle& handle = handles.emplace_back(*source_, directory_.offset);
    directory_.prepare_to_decode(handle);
    handle.check(TIFFScanlineSize(handle.get()) == row_bytes);
    rows.push_back(&samples[plane * row_bytes]);
  }
  Raster row({directory_.size.width, 1}, converter_.mapper().output());
  for (Pixels y = 0; y < directory_.size.height; ++y) {
    for (std::size_t plane = 0; plane < handles.size(); ++plane) {
      handles[plane].check_pixels(
          TIFFReadScanline(handles[plane].get(), &samples[plane * row_bytes],
                           static_cast<std::uint32_t>(y), static_cast<std::uint16_t>(plane)) == 1);
    }
    converter_.convert(rows, row.at(0, 0), directory_.size.width);
    take(y, row.at(0, 0));
  }
}

void StripDecoder::decode_through_rgba(const TakeRow& take) const {
  const DecoderMemory memory(4 * directory_.chunk_bytes());
  const Handle handle(*source_, directory_.offset);
  for (Pixels top = 0; top < directory_.size.height; top += directory_.chunk.height) {
    const Rect strip =
        Rect::of(directory_.chunk).moved(0, top).clipped_to(Rect::of(directory_.size));
    const Raster pixels = converter_.read_through_rgba(handle, strip);
    for (Pixels y = 0; y < strip.height; ++y) take(top + y, pixels.at(0, y));
  }
}

}  // namespace platen::imaging::tiff
