#include "tests/fuzz/target.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer names it.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t count) {
  try {
    platen::fuzz::try_input({bytes, count});
  } catch (const platen::Error& refusal) {
    platen::fuzz::require(refusal.what()[0] != '\0');
  }
  return 0;
}
