#include "indexer/deliveries/files/delivery.hpp"

#include <fmt/core.h>

#include "support/hash.hpp"

namespace platen::indexer {

std::string Delivery::signature() const {
  // Raise it when deliveries are read differently, so that unchanged ones are read again.
  constexpr int method = 1;
  Sha256 hash;
  hash.add(fmt::format("{} {} {} {} {}", method, shares_folder, has_books_below, signature_below,
                       files.size()));
  for (const auto* some : {&files, &files_above}) {
    for (const LibraryFile& file : *some) hash.add(file.path + '\0' + file.stamp.text() + '\0');
  }
  return hash.hex().substr(0, 32);
}

}  // namespace platen::indexer
