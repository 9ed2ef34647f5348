#include <atomic>
#include <thread>
#include <vector>

#include <catch2/catch.hpp>

#include "support/concurrency/once_cache.hpp"

namespace platen {

TEST_CASE("the least recently used values go when the cost passes the capacity") {
  LruCache<int> cache(10);
  for (const char* key : {"a", "b", "b"}) cache.insert(key, std::make_shared<int>(), 4);
  CHECK(cache.find("a"));
  cache.insert("c", std::make_shared<int>(), 4);
  CHECK((cache.find("a") && !cache.find("b") && cache.find("c")));
  cache.insert("huge", std::make_shared<int>(), 99);
  CHECK((cache.find("huge") && !cache.find("a") && !cache.find("c")));

  LruCache<int> off(0);
  off.insert("a", std::make_shared<int>(), 0);
  CHECK_FALSE(off.find("a"));
}

TEST_CASE("a value that many ask for at once is made once") {
  OnceCache<int> cache(10);
  std::atomic<int> made = 0;
  std::atomic<int> sum = 0;
  const auto make = [&] {
    ++made;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
    return OnceCache<int>::Made{std::make_shared<int>(7), 1};
  };
  {
    std::vector<std::jthread> threads(8);
    for (auto& thread : threads) thread = std::jthread([&] { sum += *cache.get("key", make); });
  }
  CHECK(made == 1);
  CHECK(sum == 56);
}

TEST_CASE("a failure is not kept") {
  using Made = OnceCache<int>::Made;
  OnceCache<int> cache(10);
  CHECK_THROWS_WITH(cache.get("key", []() -> Made { throw std::runtime_error("no"); }), "no");
  CHECK(*cache.get("key", [] { return Made{std::make_shared<int>(7), 1}; }) == 7);
}

}  // namespace platen
