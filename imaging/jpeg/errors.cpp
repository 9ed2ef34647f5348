#include "imaging/jpeg/errors.hpp"

#include <algorithm>
#include <array>

#include "support/text/strings.hpp"

namespace platen::imaging::jpeg {

bool is_harmless_warning(std::string_view message) {
  constexpr std::array harmless{"extraneous bytes before marker", "unknown JFIF revision",
                                "Unknown Adobe color transform", "Invalid SOS parameters",
                                "bad ICC marker"};
  return std::ranges::any_of(harmless, [&](const char* text) { return contains(message, text); });
}

Errors::Errors(Fault fault, std::string_view what) : jpeg_error_mgr{}, fault_(fault), what_(what) {
  jpeg_std_error(this);
  error_exit = [](j_common_ptr info) { report(info, false); };
  emit_message = [](j_common_ptr info, int level) {
    if (level < 0) report(info, true);
  };
}

void Errors::report(j_common_ptr info, bool is_warning) {
  auto& errors = *static_cast<Errors*>(info->err);
  errors.guard([&] {
    std::array<char, JMSG_LENGTH_MAX> message{};
    errors.format_message(info, message.data());
    if (is_warning && is_harmless_warning(message.data())) return;
    fail(errors.fault_, "{} ({})", errors.what_, message.data());
  });
}

}  // namespace platen::imaging::jpeg
