// What a systems administrator asks of a server.

#include "indexer/steps/list.hpp"
#include "server/api/body.hpp"
#include "server/api/json.hpp"
#include "server/images/render_queue.hpp"
#include "server/operations/metrics.hpp"
#include "server/operations/openapi.hpp"
#include "server/presentation/presentation_cache.hpp"
#include "server/routing/groups.hpp"
#include "store/books/records.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/jobs/records.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/records.hpp"
#include "store/pages/side.hpp"
#include "store/steps/records.hpp"
#include "support/s3/objects.hpp"
#include "support/version.hpp"

namespace platen::server {
namespace {

using store::Snapshot;

Response show_health(const Call& /*call*/) {
  return Response::text(200, "ok");
}

Response show_readiness(const Call& call) {
  const std::int64_t pages = call.read(
      [](const Snapshot& now) { return store::tally_of(now, store::library_tally).pages; });
  const store::cluster::Follower* follower = call.holdings->background->follower();
  if (const std::string cause = follower ? follower->why_unready() : ""; !cause.empty())
    fail(Fault::busy, "This node is not ready: {}.", cause);
  if (call.holdings->context.library->is_empty() && pages > 0)
    fail(Fault::busy, "The library's folder is empty, as if unmounted.");
  return Response::text(200, "ready");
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
                          Cache{"blocks", call.holdings->pages->block_use()},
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
  const store::Tally tally =
      call.read([](const Snapshot& now) { return store::tally_of(now, store::library_tally); });
  out.family("pages", "gauge", "In the catalogue.");
  out.sample("", static_cast<double>(tally.pages));
  out.family("stored_tile_bytes", "gauge", "In the packs.");
  out.sample("", static_cast<double>(tally.tile_bytes));
  std::map<store::StepId, std::int64_t> queued;
  call.read([&](const Snapshot& now) {
    store::each_open_job(now, [&](const store::Job& job) {
      queued[job.step] += job.total - job.done - job.failed - job.cancelled;
      return true;
    });
  });
  out.family("index_queue_tasks", "gauge", "That the indexer has yet to do.");
  write_each(out, "step", indexer::page_steps(),
             [&](const indexer::Step* step) { return std::pair(step->name, queued[step->id]); });
  out.family("index_failed_pages", "gauge", "For which a step has failed.");
  write_each(out, "step", indexer::automatic_page_steps(), [&](const indexer::Step* step) {
    return std::pair(step->name, tally.of(step->id).failed);
  });
  out.family("index_queue_books", "gauge",
             "Packs to be sealed, and those to be searched for articles.");
  out.sample("", static_cast<double>(call.read([&](const Snapshot& now) {
               return store::unsealed_books(now).size() +
                      indexer::due_book_count(call.holdings->context.settings, now);
             })));
  out.family("index_held_up", "gauge", "1 while the indexer cannot go on, as on a full disk.");
  out.sample("", call.holdings->background->obstacle().empty() ? 0 : 1);
}

void write_scaling(Exposition& out, const Call& call) {
  const auto write = [&](const char* name, const char* type, const char* help, auto value) {
    out.family(name, type, help);
    out.sample("", static_cast<double>(value));
  };
  const s3::Traffic traffic = s3::traffic();
  write("s3_requests_total", "counter", "Sent to buckets, with every retry.", traffic.requests);
  write("s3_fetched_bytes_total", "counter", "In their replies.", traffic.bytes_fetched);
  write("s3_failures_total", "counter", "Requests that were given up.", traffic.failures);
  const services::BackgroundWork& background = *call.holdings->background;
  if (background.follower() == nullptr) return;
  write("cluster_position", "gauge", "The number of the last change that this node has applied.",
        call.holdings->context.catalogue->membership().position);
  write("cluster_following", "gauge", "1 while this node can read the stream of changes.",
        background.follower()->obstacle().empty());
  write("cluster_scanning", "gauge", "1 on the node whose turn it is to scan the library.",
        background.is_scanning());
}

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

Response show_openapi(const Call& call) {
  return json_response(openapi_json(*call.dependencies->routes, call.urls.base));
}

Response purge(const Call& call) {
  const Body body(*call.request, {"bookId", "imageId"});
  if ((body.find("bookId") == nullptr) == (body.find("imageId") == nullptr))
    fail(Fault::bad_request, "One of the fields bookId and imageId is needed, and not both.");
  store::PageFinder::Versions versions;
  std::size_t entries = 0;
  if (body.find("bookId")) {
    const store::Book book = call.holdings->book(body.required_text("bookId"));
    for (const store::Page& page : call.holdings->pages_of(book))
      store::PageFinder::add_versions(page, versions);
    entries += call.dependencies->documents->forget(book.id);
  } else {
    const std::string id = store::Side::named(body.required_text("imageId", 4096)).page_id;
    const auto page = call.holdings->pages->open(id, false).page;
    versions.insert(page->version);
    if (page->tiles_as_master) versions.emplace(page->tiles_as_master->master.version());
  }
  entries += call.holdings->pages->forget(versions) + call.dependencies->renders->forget(versions);
  return json_response({{"purged", entries}});
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/healthz", anybody, show_health, "Whether the server answers", "", RouteLane::at_once},
    {"GET", "/readyz", anybody, show_readiness, "Whether it can read its catalogue and library", "",
     RouteLane::probe},
    {"GET", "/metrics", anybody, show_metrics, "For Prometheus", "", RouteLane::probe},
    {"GET", "/api/openapi.json", anybody, show_openapi, "This description"},
    {"POST", "/api/purge", operators, purge, "Drop a book or an image from the caches",
     "bookId imageId"},
});

}  // namespace

RouteGroup operation_routes() {
  return {"operations", routes};
}

}  // namespace platen::server
