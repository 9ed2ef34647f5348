#include "server/images/render_queue.hpp"

#include <algorithm>

#include "imaging/render.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/process/descriptor_limit.hpp"
#include "support/process/memory_claim.hpp"
#include "support/process/server_limits.hpp"
#include "support/version.hpp"

namespace platen::server {
namespace {

/// What a cached reply takes beside its bytes.
constexpr std::size_t reply_overhead = 512;

Lane::Options lane_options(std::string name, const Settings::Work& work, bool is_for_downloads) {
  const std::size_t slots = work.threads > 0 ? work.threads : available_cores();
  const std::size_t memory_mb = work_memory_mb(work);
  return {.name = std::move(name),
          .slots = slots,
          .spare_threads = is_for_downloads ? slots : 24 + slots,
          .queue_limit = static_cast<std::size_t>(work.queue_limit),
          .memory_budget = (memory_mb << 20) / 3 * (is_for_downloads ? 1 : 2),
          .low_priority = is_for_downloads};
}

void require_memory_for(const iiif::Plan& plan, const imaging::RenderCost& cost) {
  const auto [width, height] = plan.rotated_size();
  require_affordable(cost.memory, fmt::format("An image of {} x {} pixels as {}", width, height,
                                              iiif::facts_of(plan.format).extension));
}

}  // namespace

/// The work for one tag, from its first request to its delivery.
struct RenderQueue::Job {
  store::OpenMasters::Pointer image;
  iiif::Plan plan;
  std::string tag;
  std::string client;           ///< The first that has asked for it.
  std::vector<Waiter> waiters;  ///< Guarded by the mutex. Empty once the job has ended.
  bool is_download = false;
  std::string unpacks;  ///< Its key among the followers, if it leads any.
};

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

std::string RenderQueue::tag_of(std::string_view version, const iiif::Plan& plan) const {
  return sha256_hex(fmt::format("{} {} {} {}", program_version(), quality_, version, plan.key()))
      .substr(0, 32);
}

RenderQueue::Body RenderQueue::find(std::string_view tag) {
  const auto reply = replies_.find(tag);
  return reply ? reply->body : nullptr;
}

std::size_t RenderQueue::forget(const store::PageFinder::Versions& versions) {
  return replies_.erase_if(
      [&](std::string_view, const Reply& reply) { return versions.contains(reply.version); });
}

void RenderQueue::render(const store::OpenMasters::Pointer& image, const iiif::Plan& plan,
                         const std::string& tag, Waiter waiter) {
  const std::scoped_lock lock(mutex_);
  auto found = jobs_.find(tag);
  if (found == jobs_.end()) {
    auto job = std::make_shared<Job>(Job{image, plan, tag, waiter.exchange->client()});
    start(job);
    found = jobs_.emplace(tag, std::move(job)).first;
  }
  found->second->waiters.push_back(std::move(waiter));
}

void RenderQueue::start(const JobPointer& job) {
  const imaging::Master& master = job->image->master;
  const imaging::RenderCost cost = imaging::estimate_cost(master, job->plan);
  require_memory_for(job->plan, cost);
  job->is_download = job->plan.rotated_size().area() > largest_tile_area_ ||
                     cost.source_pixels > 8 * largest_tile_area_;
  if (cost.level_to_unpack) {
    // Each lane has its own leader, or tiles could wait for a download that has yet to start.
    std::string key =
        fmt::format("{} {} {}", master.version(), *cost.level_to_unpack, job->is_download);
    if (const auto led = followers_.find(key); led != followers_.end()) {
      led->second.push_back(job);
      return;
    }
    job->unpacks = std::move(key);
  }
  Lane& lane = job->is_download ? downloads_ : tiles_;
  lane.submit(cost.memory, {job->client, [this, job] { end_if_abandoned(*job); }},
              [this, job] { run(job); });
  if (!job->unpacks.empty()) followers_[job->unpacks];
}

void RenderQueue::run(const JobPointer& job) {
  Body body;
  std::exception_ptr failure;
  std::exception_ptr failure_of_master;
  try {
    body = render_now(*job);
  } catch (const Error& error) {
    failure = std::current_exception();
    if (error.fault() == Fault::damaged_file) failure_of_master = failure;
  } catch (...) {
    failure = std::current_exception();
  }
  if (!job->unpacks.empty()) release_followers(*job, failure_of_master);
  finish(*job, body, failure);
}

RenderQueue::Body RenderQueue::render_now(Job& job) {
  end_if_abandoned(job);
  Body body = find(job.tag);  // The same work may have ended since the caller looked.
  if (body) return body;
  const imaging::RenderOptions options{
      quality_, job.is_download ? imaging::Blocks::discard : imaging::Blocks::share,
      scratch_folder_, [&] { end_if_abandoned(job); }};
  const store::OpenMaster& image = *job.image;
  store::OpenMaster::guard(image.path, *image.file, [&] {
    body = std::make_shared<const Spool>(imaging::render(image.master, job.plan, options));
  });
  // One download must not push out a thousand tiles.
  if (body->size() <= replies_.capacity() / 16) {
    replies_.insert(job.tag,
                    std::make_shared<const Reply>(Reply{body, std::string(image.master.version())}),
                    body->size() + reply_overhead);
    if (!body->in_memory()) {
      keep_within(DescriptorShare::scratch_files, replies_,
                  [](const Reply& reply) { return !reply.body->in_memory(); });
    }
  }
  return body;
}

/// They share the leader's failure, if it has one that they would meet too.
void RenderQueue::release_followers(const Job& leader, const std::exception_ptr& failure) {
  std::unique_lock lock(mutex_);
  const std::vector<JobPointer> followers = std::move(followers_.extract(leader.unpacks).mapped());
  lock.unlock();
  for (const JobPointer& follower : followers) {
    try {
      if (failure) std::rethrow_exception(failure);
      const std::scoped_lock starting(mutex_);
      start(follower);
    } catch (...) {
      finish(*follower, nullptr, std::current_exception());
    }
  }
}

void RenderQueue::finish(Job& job, const Body& body, const std::exception_ptr& failure) {
  std::unique_lock lock(mutex_);
  const std::vector<Waiter> waiters = end(job);
  lock.unlock();
  for (const Waiter& waiter : waiters) waiter.deliver(body, failure);
}

void RenderQueue::end_if_abandoned(Job& job) {
  const std::scoped_lock lock(mutex_);
  if (std::ranges::all_of(job.waiters,
                          [](const Waiter& w) { return w.exchange->is_abandoned(); })) {
    end(job);
    fail(Fault::busy, "Nobody waits for this image any more.");
  }
}

std::vector<RenderQueue::Waiter> RenderQueue::end(Job& job) {
  if (!job.waiters.empty()) jobs_.erase(job.tag);
  return std::exchange(job.waiters, {});
}

}  // namespace platen::server
