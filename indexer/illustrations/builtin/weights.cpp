#include "indexer/illustrations/builtin/network.hpp"
#include "support/embedded_file.hpp"

PLATEN_EMBED(platen_weights);

namespace platen::indexer {

std::string_view builtin_weights() {
  return {platen_weights_start, platen_weights_end};
}

}  // namespace platen::indexer
