#include "indexer/illustrations/builtin/network.hpp"

// The assembler takes the file as it is. The hash is here so that a compiler cache sees it change.
asm(".section .rodata\n"
    "# " PLATEN_WEIGHTS_HASH
    "\n"
    "platen_weights_start: .incbin \"" PLATEN_WEIGHTS_FILE
    "\"\n"
    "platen_weights_end:\n"
    ".previous");

extern "C" const char platen_weights_start[];
extern "C" const char platen_weights_end[];

namespace platen::indexer {

std::string_view builtin_weights() {
  return {platen_weights_start, platen_weights_end};
}

}  // namespace platen::indexer
