#include "server/operations/metrics_route.hpp"

#include <algorithm>
#include <array>

#include "server/images/render_queue.hpp"
#include "server/operations/metrics.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "services/jobs/progress.hpp"
#include "store/published/page_finder.hpp"
#include "support/s3/objects.hpp"
#include "support/version.hpp"

namespace platen::server {
namespace {

/// A metric without labels.
void write_one(Exposition& out, const char* name, const char* type, const char* help, auto value) {
  out.family(name, type, help);
  out.sample("", static_cast<double>(value));
}

/// A sample for each item. `measure` gives its label's value, and its own.
template <class Items, class Measure>
void write_each(Exposition& out, std::string_view label, const Items& items,
                const Measure& measure) {
  for (const auto& item : items) {
    const auto [name, value] = measure(item);
    out.sample(fmt::format("{}=\"{}\"", label, name), static_cast<double>(value));
  }
}

void write_caches(Exposition& out, const Call& call) {
  using Cache = std::pair<std::string_view, CacheUse>;
  const std::array caches{Cache{"replies", call.dependencies->renders->cache_use()},
                          Cache{"blocks", call.context->pages->block_use()},
                          Cache{"documents", call.dependencies->documents->use()},
                          Cache{"objects", s3::cache_use()}};
  const auto write = [&](auto field) {
    write_each(out, "cache", caches,
               [&](const Cache& cache) { return std::pair(cache.first, cache.second.*field); });
  };
  out.family("cache_hits_total", "counter", "Values that a cache had.");
  write(&CacheUse::hits);
  out.family("cache_misses_total", "counter", "Values that were made and put into a cache.");
  write(&CacheUse::additions);
  out.family("cache_bytes", "gauge", "What a cache holds.");
  write(&CacheUse::cost);
}

void write_lanes(Exposition& out, const Call& call) {
  std::vector<Lane::Load> loads;
  std::ranges::transform(call.dependencies->lanes, std::back_inserter(loads), &Lane::load);
  const auto write = [&](auto field) {
    write_each(out, "lane", loads,
               [&](const Lane::Load& load) { return std::pair(load.name, load.*field); });
  };
  out.family("lane_running", "gauge", "Jobs under way.");
  write(&Lane::Load::running);
  out.family("lane_waiting", "gauge", "Jobs in a lane's queue.");
  write(&Lane::Load::waiting);
  out.family("lane_refused_total", "counter", "Requests that got 503 or 429 for a full queue.");
  write(&Lane::Load::refused);
}

void write_indexing(Exposition& out, const Call& call) {
  const services::IndexerLoad load = services::indexer_load(*call.context);
  write_one(out, "pages", "gauge", "In the catalogue.", load.tally.pages);
  write_one(out, "stored_tile_bytes", "gauge", "In the packs.", load.tally.tile_bytes);
  out.family("index_queue_tasks", "gauge", "That the indexer has yet to do.");
  write_each(out, "step", load.queues, [](const services::IndexerLoad::Queue& queue) {
    return std::pair(queue.step, queue.tasks);
  });
  out.family("index_failed_pages", "gauge", "For which a step has failed.");
  write_each(out, "step", services::progress_by_step(load.tally),
             [](const services::StepProgress& step) { return std::pair(step.name, step.failed); });
  write_one(out, "index_queue_books", "gauge",
            "Packs to be sealed, and those to be searched for articles.", load.books);
  write_one(out, "index_held_up", "gauge", "1 while the indexer cannot go on, as on a full disk.",
            load.is_held_up);
}

void write_scaling(Exposition& out, const Call& call) {
  const s3::Traffic traffic = s3::traffic();
  write_one(out, "s3_requests_total", "counter", "Sent to buckets, with every retry.",
            traffic.requests);
  write_one(out, "s3_fetched_bytes_total", "counter", "In their replies.", traffic.bytes_fetched);
  write_one(out, "s3_failures_total", "counter", "Requests that were given up.", traffic.failures);
  const auto cluster = services::cluster_status(*call.context);
  if (!cluster) return;
  write_one(out, "cluster_position", "gauge",
            "The number of the last change that this node has applied.", cluster->position);
  write_one(out, "cluster_following", "gauge", "1 while this node can read the stream of changes.",
            cluster->is_following);
  write_one(out, "cluster_scanning", "gauge", "1 on the node whose turn it is to scan the library.",
            cluster->is_scanning);
}

}  // namespace

Response show_metrics(const Call& call) {
  Exposition out;
  out.family("build_info", "gauge", "The program's version.");
  out.sample(fmt::format("version=\"{}\"", program_version()), 1);
  call.dependencies->metrics->write(out);
  write_caches(out, call);
  write_lanes(out, call);
  write_indexing(out, call);
  write_scaling(out, call);
  Response response = Response::of(200, "text/plain; version=0.0.4; charset=utf-8", out.take());
  response.add("Cache-Control", "no-store");
  return response;
}

}  // namespace platen::server
