#pragma once

#include <csetjmp>
#include <cstdio>
#include <exception>
#include <string_view>

#include <jpeglib.h>

#include "support/error.hpp"

namespace platen::imaging::jpeg {

/// libjpeg only warns of lost pixels, and paints them grey, so most warnings mean damage. This is
/// true for the warnings that undamaged files cause too.
bool is_harmless_warning(std::string_view message);

/// An error handler for libjpeg, which turns its errors into exceptions. A warning that is not
/// harmless becomes an exception too.
class Errors : public jpeg_error_mgr {
 public:
  /// The exception's message is "`what` (libjpeg's message)". `what` must outlive this object.
  Errors(Fault fault, std::string_view what);

  /// Every call into libjpeg must go through this. An error leaves `step` by longjmp, so `step`
  /// must hold nothing that has a destructor.
  template <class Step>
  void call(const Step& step) {
    // NOLINTNEXTLINE(modernize-avoid-setjmp-longjmp): libjpeg has no other way.
    if (setjmp(on_error_) != 0) std::rethrow_exception(failure_);
    step();
  }

  /// Runs the body of a callback, whose exceptions must not pass through libjpeg. `call` rethrows
  /// them.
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
