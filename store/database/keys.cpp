#include "store/database/keys.hpp"

#include "support/hash.hpp"

namespace platen::store {

std::string path_key(std::string_view path) {
  return sha256_hex(path).substr(0, 32);
}

}  // namespace platen::store
