#include "support/concurrency/lane.hpp"

#include <future>
#include <latch>
#include <vector>

#include <catch2/catch.hpp>

namespace platen {
namespace {

/// Records the most that was in use at once.
class Gauge {
 public:
  void use(std::size_t amount) {
    change([&] { peak_ = std::max(peak_, now_ += amount); });
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
    change([&] { now_ -= amount; });
  }
  [[nodiscard]] std::size_t peak() const { return peak_; }

 private:
  void change(const std::function<void()>& step) {
    const std::scoped_lock lock(mutex_);
    step();
  }

  std::mutex mutex_;
  std::size_t now_ = 0;
  std::size_t peak_ = 0;
};

void run_jobs(const Lane::Options& options, std::size_t memory, const std::function<void()>& job) {
  constexpr int count = 40;
  std::latch done(count);
  Lane lane(options);
  for (int i = 0; i < count; ++i) {
    lane.submit(memory, [&] {
      job();
      done.count_down();
    });
  }
  done.wait();
}

}  // namespace

TEST_CASE("no more jobs compute than there are slots") {
  Gauge gauge;
  run_jobs({.slots = 3, .spare_threads = 8}, 0, [&] { gauge.use(1); });
  CHECK(gauge.peak() <= 3);
}

TEST_CASE("admissions and reservations stay inside the budget, and larger ones run alone") {
  const std::size_t memory = GENERATE(40, 150);
  const Lane::Options options{.slots = 8, .memory_budget = 100};
  Gauge admitted;
  run_jobs(options, memory, [&] { admitted.use(memory); });
  Gauge reserved;
  run_jobs(options, 1, [&] {
    const Lane::Reservation reservation(memory);
    reserved.use(memory);
  });
  CHECK(admitted.peak() <= std::max<std::size_t>(memory, 100));
  CHECK(reserved.peak() <= std::max<std::size_t>(memory, 100));
}

TEST_CASE("a job that waits for a later one lends it its slot") {
  std::latch later_ran(1);
  std::promise<void> finished;
  Lane lane({.slots = 1, .spare_threads = 1});
  lane.submit(0, [&] {
    const Lane::SlotLoan loan;
    later_ran.wait();
    finished.set_value();
  });
  lane.submit(0, [&] { later_ran.count_down(); });
  REQUIRE(finished.get_future().wait_for(std::chrono::seconds(30)) == std::future_status::ready);
}

TEST_CASE("shared steps each run once, and a failure reaches the caller") {
  std::atomic<int> sum = 0;
  std::atomic<int> failures = 0;
  run_jobs({.slots = 64}, 0, [&] {
    Lane::share_out(10, [&](std::size_t step) { sum += static_cast<int>(step); });
    try {
      Lane::share_out(10, [](std::size_t step) {
        if (step == 7) throw std::runtime_error("seven");
      });
    } catch (const std::runtime_error&) {
      ++failures;
    }
  });
  CHECK(sum == 40 * 45);
  CHECK(failures == 40);
}

}  // namespace platen
