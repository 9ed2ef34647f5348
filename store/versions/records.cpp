#include "store/versions/records.hpp"

#include <utility>

#include <fmt/format.h>

#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::store {

std::string TextRecipe::key() const {
  return sha256_hex(fmt::format("{} {}", fmt::join(sources, ","), language)).substr(0, 8);
}

const PackVersion& PackVersions::at(std::uint32_t number) const {
  if (number == 0 || number > all.size())
    fail(Fault::not_found, "the book has no version {}; platen pack versions shows them", number);
  return all[number - 1];
}

PackVersion& PackVersions::at(std::uint32_t number) {
  return all.at(std::as_const(*this).at(number).number - 1);
}

}  // namespace platen::store
