#pragma once

#include "indexer/deliveries/files/delivery_context.hpp"

namespace platen::indexer {

/// Gives each book the files that describe it or restrict it, by their names and where they lie.
void add_companions(const DeliveryContext& context, Findings& found);

}  // namespace platen::indexer
