#pragma once

#include "server/api/body.hpp"
#include "store/illustrations/records.hpp"

// A person's decisions, from JSON. Both throw Fault::bad_request, naming what is wrong.
namespace platen::server {

PageBox box_in(const Json& json);

/// Without the look of the box.
store::Edits edits_in(const Body& body);

}  // namespace platen::server
