#include "server/images/render_queue.hpp"

#include <algorithm>

#include "imaging/render.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::server {
namespace {

/// What a cached reply takes beside its bytes.
constexpr std::size_t reply_overhead = 512;

Lane::Options lane_options(std::string name, const Settings::Work& work, bool is_for_downloads) {
  const std::size_t slots = work.threads > 0 ? work.threads : available_cores();
  const std::size_t memory_mb =
      work.memory_mb > 0 ? work.memory_mb : 96 * std::max<std::size_t>(slots, 2);
  return {.name = std::move(name),
          .slots = slots,
          .spare_threads = is_for_downloads ? slots : 24 + slots,
          .queue_limit = static_cast<std::size_t>(work.queue_limit),
          .memory_budget = (memory_mb << 20) / 3 * (is_for_downloads ? 1 : 2),
          .low_priority = is_for_downloads};
}

}  // namespace

RenderQueue::RenderQueue(const Settings& settings, std::filesystem::path scratch_folder)
    : quality_(static_cast<int>(settings.image.jpeg_quality)),
      largest_tile_area_(
          std::max<Pixels>(settings.image.tile_size * settings.image.tile_size, 1 << 20)),
      scratch_folder_(std::move(scratch_folder)),
      replies_(settings.cache.replies_mb << 20),
      tiles_(lane_options("tiles", settings.work, false)),
      downloads_(lane_options("downloads", settings.work, true)) {}

void RenderQueue::stop() {
  downloads_.stop();
  tiles_.stop();
}

std::string RenderQueue::tag_of(const imaging::Master& master, const iiif::Plan& plan) const {
  return sha256_hex(
             fmt::format("{} {} {} {}", PLATEN_VERSION, quality_, master.version(), plan.key()))
      .substr(0, 32);
}

void RenderQueue::render(const store::OpenMasters::Pointer& image, const iiif::Plan& plan,
                         const std::string& tag, Waiter waiter) {
  const imaging::RenderCost cost = imaging::estimate_cost(image->master, plan);
  const bool is_download = plan.rotated_size().area() > largest_tile_area_ ||
                           cost.source_pixels > 8 * largest_tile_area_;
  const std::scoped_lock lock(mutex_);
  auto found = flights_.find(tag);
  if (found == flights_.end()) {
    auto flight = std::make_shared<Flight>(Flight{image, plan, tag, is_download});
    (is_download ? downloads_ : tiles_).submit(cost.memory, [this, flight] { run(*flight); });
    found = flights_.emplace(tag, std::move(flight)).first;
  }
  found->second->waiters.push_back(std::move(waiter));
}

void RenderQueue::run(Flight& flight) {
  Body body;
  std::exception_ptr failure;
  try {
    end_if_deserted(flight);
    body = find(flight.tag);  // The same work may have ended since the caller looked.
    if (!body) {
      const imaging::RenderOptions options{
          quality_, flight.is_download ? imaging::Blocks::discard : imaging::Blocks::share,
          scratch_folder_, [&] { end_if_deserted(flight); }};
      const store::OpenMaster& image = *flight.image;
      store::OpenMaster::guard(image.path, *image.file, [&] {
        body = std::make_shared<const Spool>(imaging::render(image.master, flight.plan, options));
      });
      // One download must not push out a thousand tiles.
      if (body->size() <= replies_.capacity() / 16) {
        replies_.insert(flight.tag, body, body->size() + reply_overhead);
      }
    }
  } catch (...) {
    body = nullptr;
    failure = std::current_exception();
  }
  std::unique_lock lock(mutex_);
  const std::vector<Waiter> waiters = end(flight);
  lock.unlock();
  for (const Waiter& waiter : waiters) waiter.deliver(body, failure);
}

void RenderQueue::end_if_deserted(Flight& flight) {
  const std::scoped_lock lock(mutex_);
  if (std::ranges::all_of(flight.waiters,
                          [](const Waiter& w) { return w.exchange->is_abandoned(); })) {
    end(flight);
    fail(Fault::busy, "Nobody waits for this image any more.");
  }
}

/// Needs the mutex held.
std::vector<RenderQueue::Waiter> RenderQueue::end(Flight& flight) {
  if (!flight.waiters.empty()) flights_.erase(flight.tag);
  return std::exchange(flight.waiters, {});
}

}  // namespace platen::server
