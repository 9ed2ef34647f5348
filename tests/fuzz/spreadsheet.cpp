// A corpus's CSV file.

#include <sys/mman.h>

#include "indexer/corpus/corpus_csv.hpp"
#include "support/io/file.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  const Descriptor file(memfd_create("table", 0));
  require(write_all(file, 0, input));
  std::int64_t last = 0;
  indexer::each_corpus_row(fmt::format("/proc/self/fd/{}", file.get()), [&](const auto& row) {
    require(std::exchange(last, row.number) < row.number);
    return true;
  });
}
