#include "support/zip/gzip_stream.hpp"

#include <memory>
#include <new>
#include <string>

#define ZLIB_CONST
#include <zlib.h>

#include "support/zip/gzip.hpp"

namespace platen {

void append_gzipped(const ByteSource& bytes, Spool& out) {
  // libdeflate is faster than zlib, but needs all the input and all the output in memory.
  if (const auto whole = bytes.in_memory()) {
    out.append(gzipped(*whole));
    return;
  }
  constexpr int with_gzip_header = 16;
  z_stream stream{};
  if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + with_gzip_header, MAX_MEM_LEVEL,
                   Z_DEFAULT_STRATEGY) != Z_OK) {
    throw std::bad_alloc();
  }
  const std::unique_ptr<z_stream, decltype(&deflateEnd)> ending(&stream, deflateEnd);
  std::string packed(65536, '\0');
  const auto pack = [&](std::string_view piece, int flush) {
    stream.next_in = reinterpret_cast<const Bytef*>(piece.data());
    stream.avail_in = static_cast<uInt>(piece.size());
    for (stream.avail_out = 0; stream.avail_out == 0;) {
      stream.next_out = reinterpret_cast<Bytef*>(packed.data());
      stream.avail_out = static_cast<uInt>(packed.size());
      deflate(&stream, flush);
      out.append({packed.data(), packed.size() - stream.avail_out});
    }
  };
  for_each_piece(bytes, [&](std::string_view piece) { pack(piece, Z_NO_FLUSH); });
  pack("", Z_FINISH);
}

}  // namespace platen
