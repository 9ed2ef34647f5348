#include "support/version.hpp"

namespace platen {

std::string_view program_version() {
  return PLATEN_VERSION;
}

}  // namespace platen
