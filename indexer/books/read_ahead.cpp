#include "indexer/books/read_ahead.hpp"

#include <thread>
#include <vector>

#include "imaging/readers/fingerprint.hpp"
#include "support/log.hpp"

namespace platen::indexer {

void read_ahead(std::size_t first, std::size_t end,
                const std::function<std::shared_ptr<const ByteSource>(std::size_t)>& open) {
  std::vector<std::jthread> threads;
  for (std::size_t i = first; i < end; ++i) {
    threads.emplace_back([&open, i] {
      try {
        if (const auto bytes = open(i)) std::ignore = imaging::samples_of(*bytes);
      } catch (const std::exception& error) {
        log::debug(error.what());
      }
    });
  }
}

}  // namespace platen::indexer
