#pragma once

#include "server/routing/call.hpp"

namespace platen::server {

/// The figures of the requests, caches, lanes, indexer and cluster, in Prometheus's text format.
Response show_metrics(const Call& call);

}  // namespace platen::server
