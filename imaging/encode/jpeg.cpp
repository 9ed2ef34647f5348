#include "imaging/encode/encoders.hpp"
#include "imaging/jpeg/errors.hpp"

namespace platen::imaging {

class JpegWriter::Compressor {
 public:
  explicit Compressor(Spool& out) : out_(&out) {
    info_.err = &errors_;
    info_.client_data = this;
    errors_.call([this] { jpeg_create_compress(&info_); });
    destination_.init_destination = [](j_compress_ptr info) { of(info).flush(0); };
    destination_.empty_output_buffer = [](j_compress_ptr info) -> boolean {
      of(info).flush(buffer_size);
      return TRUE;
    };
    destination_.term_destination = [](j_compress_ptr info) {
      of(info).flush(buffer_size - info->dest->free_in_buffer);
    };
    info_.dest = &destination_;
  }
  ~Compressor() { jpeg_destroy_compress(&info_); }
  Compressor(const Compressor&) = delete;
  Compressor& operator=(const Compressor&) = delete;

  void start(Size size, Layout layout, int quality, int dpi) {
    info_.image_width = static_cast<JDIMENSION>(size.width);
    info_.image_height = static_cast<JDIMENSION>(size.height);
    info_.input_components = layout.colours;
    info_.in_color_space = layout.colours == 1 ? JCS_GRAYSCALE : JCS_RGB;
    errors_.call([&] {
      jpeg_set_defaults(&info_);
      jpeg_set_quality(&info_, quality, TRUE);
      if (quality >= 90) {  // From here on, halving the colour would lose more than all else.
        info_.comp_info[0].h_samp_factor = 1;
        info_.comp_info[0].v_samp_factor = 1;
      }
      if (dpi > 0) {
        info_.density_unit = 1;
        info_.X_density = info_.Y_density = static_cast<UINT16>(dpi);
      }
      jpeg_start_compress(&info_, TRUE);
    });
  }

  void add_row(const std::uint8_t* pixels) {
    auto* row = const_cast<JSAMPROW>(pixels);
    errors_.call([&] {
      jpeg_write_scanlines(&info_, &row, 1);
      if (info_.next_scanline == info_.image_height) jpeg_finish_compress(&info_);
    });
  }

 private:
  static constexpr std::size_t buffer_size = 65536;

  static Compressor& of(j_compress_ptr info) {
    return *static_cast<Compressor*>(info->client_data);
  }

  void flush(std::size_t count) {
    errors_.guard([&] { out_->append({buffer_.get(), count}); });
    destination_.next_output_byte = reinterpret_cast<JOCTET*>(buffer_.get());
    destination_.free_in_buffer = buffer_size;
  }

  Spool* out_;
  std::unique_ptr<char[]> buffer_ = std::make_unique_for_overwrite<char[]>(buffer_size);
  jpeg::Errors errors_{Fault::system, "cannot encode the JPEG"};
  jpeg_compress_struct info_{};
  jpeg_destination_mgr destination_{};
};

JpegWriter::JpegWriter(Size size, Layout layout, int quality, Spool& out, int dpi)
    : compressor_(std::make_unique<Compressor>(out)) {
  compressor_->start(size, layout, quality, dpi);
}

JpegWriter::~JpegWriter() = default;

void JpegWriter::add_row(const std::uint8_t* pixels) {
  compressor_->add_row(pixels);
}

void write_jpeg(Rows& rows, int quality, Spool& out, int dpi) {
  JpegWriter writer(rows.size(), rows.layout(), quality, out, dpi);
  for (Pixels y = 0; y < rows.size().height; ++y) writer.add_row(rows.next());
}

}  // namespace platen::imaging
