#include "support/concurrency/lane.hpp"

#include <future>
#include <latch>
#include <vector>

#include <catch2/catch.hpp>

#include "support/concurrency/once_cache.hpp"
#include "support/error.hpp"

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

/// A client that can leave.
struct Visitor {
  std::atomic<bool> has_left = false;

  Lane::Requester requester() {
    return {"visitor", [this] {
              if (has_left) fail(Fault::busy, "It has left.");
            }};
  }
};

/// Returns once the job is on a thread, where it stays until `release` is counted down.
void occupy(Lane& lane, const std::string& client, std::latch& release) {
  const auto started = std::make_shared<std::promise<void>>();
  lane.submit(0, {client}, [started, &release] {
    started->set_value();
    release.wait();
  });
  started->get_future().wait();
}

std::optional<Fault> fault_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const Error& error) {
    return error.fault();
  }
  return std::nullopt;
}

template <class Value>
bool comes(const std::future<Value>& result) {
  return result.wait_for(std::chrono::seconds(30)) == std::future_status::ready;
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
    Lane::parallel_for(10, [&](std::size_t step) { sum += static_cast<int>(step); });
    try {
      Lane::parallel_for(10, [](std::size_t step) {
        if (step == 7) throw std::runtime_error("seven");
      });
    } catch (const std::runtime_error&) {
      ++failures;
    }
  });
  CHECK(sum == 40 * 45);
  CHECK(failures == 40);
}

TEST_CASE("clients take turns, however many jobs one has queued") {
  std::latch release(1);
  std::latch done(7);
  std::string order;
  Lane lane({});
  occupy(lane, "a", release);
  for (const char client : std::string("aaaabbc")) {
    lane.submit(0, {std::string(1, client)}, [&, client] {
      order += client;
      done.count_down();
    });
  }
  release.count_down();
  done.wait();
  CHECK(order == "abcabaa");
}

TEST_CASE("a reserved slot goes only to a client with nothing under way") {
  std::latch release(1);
  std::promise<void> other_ran;
  std::atomic<bool> second_ran = false;
  Lane lane({.reserved_slots = 1});
  occupy(lane, "crowd", release);
  lane.submit(0, {"crowd"}, [&] { second_ran = true; });
  lane.submit(0, {"other"}, [&] { other_ran.set_value(); });
  CHECK(comes(other_ran.get_future()));
  CHECK_FALSE(second_ran);
  release.count_down();
}

TEST_CASE("one client may fill a queue, but shuts nobody else out of it") {
  std::latch release(1);
  Lane lane({.queue_limit = 16});
  occupy(lane, "a", release);
  const auto submit = [&](const std::string& client) {
    return fault_of([&] { lane.submit(0, {client}, [] {}); });
  };
  for (int i = 0; i < 16; ++i) CHECK_FALSE(submit("a"));
  CHECK(submit("a") == Fault::busy);
  CHECK_FALSE(submit("b"));
  CHECK_FALSE(submit("b"));
  CHECK(submit("b") == Fault::too_many);
  CHECK(submit("a") == Fault::too_many);
  for (int i = 0; i < 14; ++i) CHECK_FALSE(submit(std::to_string(i)));
  CHECK(submit("late") == Fault::busy);
  release.count_down();
}

TEST_CASE("long jobs give way to a short one, and then go on") {
  std::atomic<bool> short_ran = false;
  std::latch started(2);
  std::latch done(2);
  Gauge gauge;
  Lane lane({.spare_threads = 2});
  for (int i = 0; i < 2; ++i) {
    lane.submit(0, [&] {
      started.count_down();
      while (!short_ran) {
        gauge.use(1);
        Lane::give_way();
      }
      done.count_down();
    });
  }
  started.wait();
  lane.submit(0, [&] { short_ran = true; });
  done.wait();
  CHECK(gauge.peak() == 1);
}

TEST_CASE("a job and its helpers stop with their client, but not while its slot is lent") {
  Visitor visitor;
  std::promise<bool> was_cancelled_when_lent;
  std::promise<int> cancelled_steps;
  Lane lane({.slots = 2});
  lane.submit(0, visitor.requester(), [&] {
    visitor.has_left = true;
    {
      const Lane::SlotLoan loan;
      was_cancelled_when_lent.set_value(Lane::is_cancelled());
    }
    std::latch both(2);
    std::atomic<int> count = 0;
    Lane::parallel_for(2, [&](std::size_t) {
      both.arrive_and_wait();
      if (fault_of(Lane::checkpoint) == Fault::busy) ++count;
    });
    cancelled_steps.set_value(count);
  });
  CHECK_FALSE(was_cancelled_when_lent.get_future().get());
  CHECK(cancelled_steps.get_future().get() == 2);
}

TEST_CASE("a job that waits for a value makes it itself if its maker is cancelled") {
  using Made = OnceCache<int>::Made;
  OnceCache<int> cache(10);
  Visitor visitor;
  std::latch making(1);
  std::latch waiting(1);
  std::promise<int> got;
  Lane makers({});
  Lane waiters({.spare_threads = 1});
  makers.submit(0, visitor.requester(), [&] {
    fault_of([&] {
      cache.get("key", [&] {
        making.count_down();
        waiting.wait();
        visitor.has_left = true;
        Lane::checkpoint();
        return Made{std::make_shared<int>(1)};
      });
    });
  });
  making.wait();
  waiters.submit(0, [&] {
    int value = 0;
    fault_of([&] { value = *cache.get("key", [] { return Made{std::make_shared<int>(2)}; }); });
    got.set_value(value);
  });
  // This starts only in the slot that the waiting job lends.
  waiters.submit(0, [&] { waiting.count_down(); });
  CHECK(got.get_future().get() == 2);
}

}  // namespace platen
