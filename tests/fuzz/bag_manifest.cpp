// A bag's manifest-md5.txt or the like.

#include "indexer/deliveries/layouts/bag_manifest.hpp"

#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  for (const auto& line : indexer::read_bag_manifest(std::string(input)).lines) {
    require(!line.path.starts_with('/'));
    require(('/' + line.path + '/').find("/../") == std::string::npos);
  }
}
