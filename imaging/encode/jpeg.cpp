#include <array>
#include <csetjmp>
#include <cstdio>
#include <exception>

#include <jpeglib.h>

#include "imaging/encode/encoders.hpp"
#include "support/error.hpp"

namespace platen::imaging {
namespace {

/// libjpeg, writing to a spool. It reports errors by a jump, which `call` turns into an exception.
class Compressor {
 public:
  explicit Compressor(Spool& out) : out_(&out) {
    info_.err = jpeg_std_error(&errors_);
    errors_.error_exit = [](j_common_ptr info) { of(info).jump(); };
    info_.client_data = this;
    call([this] { jpeg_create_compress(&info_); });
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

  void write(Rows& rows, int quality) {
    info_.image_width = static_cast<JDIMENSION>(rows.size().width);
    info_.image_height = static_cast<JDIMENSION>(rows.size().height);
    info_.input_components = rows.layout().colours;
    info_.in_color_space = rows.layout().colours == 1 ? JCS_GRAYSCALE : JCS_RGB;
    call([&] {
      jpeg_set_defaults(&info_);
      jpeg_set_quality(&info_, quality, TRUE);
      if (quality >= 90) {  // From here on, halving the colour would lose more than all else.
        info_.comp_info[0].h_samp_factor = 1;
        info_.comp_info[0].v_samp_factor = 1;
      }
      jpeg_start_compress(&info_, TRUE);
    });
    while (info_.next_scanline < info_.image_height) {
      auto* row = const_cast<JSAMPROW>(rows.next());
      call([&] { jpeg_write_scanlines(&info_, &row, 1); });
    }
    call([this] { jpeg_finish_compress(&info_); });
  }

 private:
  static constexpr std::size_t buffer_size = 65536;

  template <class Info>
  static Compressor& of(Info* info) {
    return *static_cast<Compressor*>(info->client_data);
  }

  // NOLINTBEGIN(modernize-avoid-setjmp-longjmp): libjpeg has no other way, and no destructor is
  // skipped.
  [[noreturn]] void jump() { std::longjmp(on_error_, 1); }

  template <class Step>
  void call(const Step& step) {
    if (setjmp(on_error_) == 0) {
      step();
      return;
    }
    if (failure_) std::rethrow_exception(failure_);
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors_.format_message(reinterpret_cast<j_common_ptr>(&info_), message.data());
    fail(Fault::system, "cannot encode the JPEG ({})", message.data());
  }
  // NOLINTEND(modernize-avoid-setjmp-longjmp)

  void flush(std::size_t count) {
    try {
      out_->append({buffer_.get(), count});
    } catch (...) {
      failure_ = std::current_exception();
    }
    if (failure_) jump();
    destination_.next_output_byte = reinterpret_cast<JOCTET*>(buffer_.get());
    destination_.free_in_buffer = buffer_size;
  }

  Spool* out_;
  std::unique_ptr<char[]> buffer_ = std::make_unique_for_overwrite<char[]>(buffer_size);
  jpeg_compress_struct info_{};
  jpeg_error_mgr errors_{};
  jpeg_destination_mgr destination_{};
  std::jmp_buf on_error_{};
  std::exception_ptr failure_;
};

}  // namespace

void write_jpeg(Rows& rows, int quality, Spool& out) {
  Compressor(out).write(rows, quality);
}

}  // namespace platen::imaging
