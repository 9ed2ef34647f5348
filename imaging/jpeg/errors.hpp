#pragma once

#include <csetjmp>
#include <cstdio>
#include <exception>
#include <string_view>

#include <jpeglib.h>

#include "support/error.hpp"

namespace platen::imaging::jpeg {

/// libjpeg only warns of lost pixels, and paints them grey. True for the warnings that ordinary,
/// whole files cause too.
bool is_harmless_warning(std::string_view message);

/// libjpeg reports an error by a jump, which this turns into an exception. So does every warning
/// that is not harmless.
class Errors : public jpeg_error_mgr {
 public:
  /// What is thrown says "`what` (libjpeg's message)".
  Errors(Fault fault, std::string_view what);

  /// Every call into libjpeg goes through this. `step` must hold nothing that has a destructor.
  template <class Step>
  void call(const Step& step) {
    // NOLINTNEXTLINE(modernize-avoid-setjmp-longjmp): libjpeg has no other way.
    if (setjmp(on_error_) != 0) std::rethrow_exception(failure_);
    step();
  }

  /// For the body of a callback, whose exceptions must not pass through libjpeg.
  template <class Step>
  void guard(const Step& step) {
    try {
      step();
      return;
    } catch (...) {
      failure_ = std::current_exception();
    }
    std::longjmp(on_error_, 1);  // NOLINT(modernize-avoid-setjmp-longjmp)
  }

 private:
  static void report(j_common_ptr info, bool is_warning);

  Fault fault_;
  std::string_view what_;
  std::jmp_buf on_error_{};
  std::exception_ptr failure_;
};

}  // namespace platen::imaging::jpeg
