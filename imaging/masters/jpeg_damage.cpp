#include "imaging/masters/jpeg_damage.hpp"

#include <algorithm>
#include <array>

#include "support/text/strings.hpp"

namespace platen::imaging {

bool is_harmless_jpeg_warning(std::string_view message) {
  constexpr std::array harmless{"extraneous bytes before marker", "unknown JFIF revision",
                                "Unknown Adobe color transform", "Invalid SOS parameters",
                                "bad ICC marker"};
  return std::ranges::any_of(harmless, [&](const char* text) { return contains(message, text); });
}

}  // namespace platen::imaging
