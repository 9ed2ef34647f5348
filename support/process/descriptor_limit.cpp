#include "support/process/descriptor_limit.hpp"

#include <algorithm>

#include "support/descriptors.hpp"

namespace platen {
namespace {

constexpr std::size_t all_shares = 32;

}  // namespace

std::size_t most_descriptors(DescriptorShare share) {
  return std::max<std::size_t>(descriptor_limit() * static_cast<std::size_t>(share) / all_shares,
                               1);
}

}  // namespace platen
