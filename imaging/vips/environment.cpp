#include "imaging/vips/environment.hpp"

#include <cstdlib>

namespace platen::imaging::vips {

void prepare_environment() {
  setenv("VIPSHOME", PLATEN_VIPS_PREFIX, 0);
}

}  // namespace platen::imaging::vips
