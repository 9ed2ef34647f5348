#pragma once

#include "indexer/deliveries/files/delivery_context.hpp"

namespace platen::indexer {

/// Reads each file for which a checksum is stated, and returns a problem for each that differs or
/// cannot be compared.
std::vector<store::Problem> compare_checksums(DeliveryContext& context);

}  // namespace platen::indexer
