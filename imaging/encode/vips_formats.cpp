#include <cstdio>

#include "imaging/encode/encoders.hpp"
#include "imaging/vips/glue.hpp"

namespace platen::imaging {
namespace {

using iiif::Format;

/// Lets libvips write to a spool, and go back in it as TIFF and JP2 need.
class SpoolTarget {
 public:
  explicit SpoolTarget(Spool& spool)
      : spool_(&spool), cursor_(spool), target_(VIPS_TARGET(vips_target_custom_new())) {
    const auto write = +[](VipsTargetCustom*, const char* bytes, gint64 count, SpoolTarget* self) {
      return self->write({bytes, static_cast<std::size_t>(count)});
    };
    const auto read = +[](VipsTargetCustom*, void* out, gint64 count, SpoolTarget* self) -> gint64 {
      return self->cursor_.read(out, count);
    };
    const auto seek =
        +[](VipsTargetCustom*, gint64 offset, int whence, SpoolTarget* self) -> gint64 {
      return self->cursor_.seek(offset, whence);
    };
    g_signal_connect(get(), "write", G_CALLBACK(write), this);
    g_signal_connect(get(), "read", G_CALLBACK(read), this);
    g_signal_connect(get(), "seek", G_CALLBACK(seek), this);
  }
  SpoolTarget(const SpoolTarget&) = delete;
  SpoolTarget& operator=(const SpoolTarget&) = delete;
  ~SpoolTarget() { g_signal_handlers_disconnect_by_data(get(), this); }

  [[nodiscard]] VipsTarget* get() const { return target_.get(); }

  /// Not every saver notices a failed write.
  void check() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  gint64 write(std::string_view bytes) {
    try {
      spool_->write(cursor_.seek(0, SEEK_CUR), bytes);
      cursor_.seek(std::ssize(bytes), SEEK_CUR);
      return std::ssize(bytes);
    } catch (...) {
      failure_ = std::current_exception();
      return -1;
    }
  }

  Spool* spool_;
  ByteCursor cursor_;
  vips::Owned<VipsTarget> target_;
  std::exception_ptr failure_;
};

int save(VipsImage* image, VipsTarget* target, const Encoding& encoding) {
  const bool one_bit = encoding.bitonal && image->Bands == 1;
  switch (encoding.format) {
    case Format::png:
      return vips_pngsave_target(
          image, target, "strip", TRUE, "compression", 3, "bitdepth", one_bit ? 1 : 8, "palette",
          FALSE, "filter", one_bit ? VIPS_FOREIGN_PNG_FILTER_NONE : VIPS_FOREIGN_PNG_FILTER_UP,
          nullptr);
    case Format::webp:
      return vips_webpsave_target(image, target, "strip", TRUE, "Q", encoding.quality, "effort", 2,
                                  "lossless", encoding.bitonal ? TRUE : FALSE, nullptr);
    case Format::tif:
      if (one_bit) {
        return vips_tiffsave_target(image, target, "bitdepth", 1, "miniswhite", TRUE, "compression",
                                    VIPS_FOREIGN_TIFF_COMPRESSION_CCITTFAX4, nullptr);
      }
      return vips_tiffsave_target(
          image, target, "compression", VIPS_FOREIGN_TIFF_COMPRESSION_DEFLATE, "bigtiff",
          VIPS_IMAGE_SIZEOF_IMAGE(image) > INT32_MAX ? TRUE : FALSE, nullptr);
    case Format::gif:
      return vips_gifsave_target(image, target, "strip", TRUE, "effort", 4, nullptr);
    default:
      return vips_jp2ksave_target(image, target, "lossless", TRUE, "subsample_mode",
                                  VIPS_FOREIGN_SUBSAMPLE_OFF, nullptr);
  }
}

}  // namespace

void write_with_vips(Rows& rows, const Encoding& encoding, Spool& out) {
  const vips::Image image = vips::image_from(rows, encoding.scratch_folder);
  const SpoolTarget target(out);
  const int status = save(image.get(), target.get(), encoding);
  target.check();
  vips::check(status, Fault::system, "cannot encode the picture");
}

}  // namespace platen::imaging
