#pragma once

#include "indexer/deliveries/files/delivery_context.hpp"

namespace platen::indexer {

/// Each of the delivery's files that no book or collection uses, with the reason.
std::vector<store::Problem> files_passed_over(const DeliveryContext& context);

}  // namespace platen::indexer
