#include <cstdio>
#include <string>

#include <openjpeg.h>

#include "imaging/jpeg2000/worker/decoder.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

using Codec = std::unique_ptr<opj_codec_t, decltype(&opj_destroy_codec)>;
using Stream = std::unique_ptr<opj_stream_t, decltype(&opj_stream_destroy)>;

ByteCursor& cursor_of(void* user) {
  return *static_cast<ByteCursor*>(user);
}

Stream open_stream(ByteCursor& cursor) {
  // The buffer serves the headers; OpenJPEG reads longer runs straight to their place.
  Stream stream(opj_stream_create(1024, OPJ_TRUE), opj_stream_destroy);
  if (!stream) throw std::bad_alloc();
  opj_stream_set_user_data(stream.get(), &cursor, nullptr);
  opj_stream_set_user_data_length(stream.get(), cursor.size());
  opj_stream_set_read_function(stream.get(), [](void* out, OPJ_SIZE_T count, void* user) {
    const std::int64_t got = cursor_of(user).read(out, count);
    return static_cast<OPJ_SIZE_T>(got > 0 ? got : -1);
  });
  opj_stream_set_skip_function(stream.get(), [](OPJ_OFF_T count, void* user) -> OPJ_OFF_T {
    return cursor_of(user).seek(count, SEEK_CUR) < 0 ? -1 : count;
  });
  opj_stream_set_seek_function(stream.get(), [](OPJ_OFF_T offset, void* user) -> OPJ_BOOL {
    return cursor_of(user).seek(offset, SEEK_SET) < 0 ? OPJ_FALSE : OPJ_TRUE;
  });
  return stream;
}

void keep_first_error(const char* message, void* user) {
  auto& first = *static_cast<std::string*>(user);
  if (first.empty()) first = trim(message);
}

}  // namespace

std::vector<Plane> decode_area(const ByteSource& codestream, int reduce, const Rect& area,
                               int threads) {
  ByteCursor cursor(codestream);
  std::string error;
  const auto check = [&](bool succeeded) {
    if (!cursor.failure().empty()) throw Error(Fault::damaged_file, cursor.failure());
    if (!succeeded || !error.empty()) {
      fail(Fault::damaged_file, "the codestream is damaged ({})",
           error.empty() ? "OpenJPEG gives no cause" : error);
    }
  };
  const Stream stream = open_stream(cursor);
  const Codec codec(opj_create_decompress(OPJ_CODEC_J2K), opj_destroy_codec);
  if (!codec) throw std::bad_alloc();
  opj_set_error_handler(codec.get(), keep_first_error, &error);

  opj_dparameters_t parameters;
  opj_set_default_decoder_parameters(&parameters);
  parameters.cp_reduce = reduce;
  check(opj_setup_decoder(codec.get(), &parameters) != 0);
  check(opj_decoder_set_strict_mode(codec.get(), OPJ_TRUE) != 0);
  if (threads > 1) opj_codec_set_threads(codec.get(), threads);

  opj_image_t* header = nullptr;
  const bool has_header = opj_read_header(stream.get(), codec.get(), &header) != 0;
  const std::shared_ptr<opj_image_t> image(header, opj_image_destroy);
  check(has_header);
  const auto narrow = [](Pixels value) { return static_cast<OPJ_INT32>(value); };
  check(opj_set_decode_area(codec.get(), image.get(), narrow(area.x), narrow(area.y),
                            narrow(area.right()), narrow(area.bottom())) != 0);
  check(opj_decode(codec.get(), stream.get(), image.get()) != 0);

  std::vector<Plane> planes;
  for (OPJ_UINT32 i = 0; i < image->numcomps; ++i) {
    const opj_image_comp_t& component = image->comps[i];
    const Size size{component.w, component.h};
    check(component.data != nullptr || size.area() == 0);
    planes.push_back({size, {image, component.data}});
  }
  return planes;
}

}  // namespace platen::imaging::jpeg2000
