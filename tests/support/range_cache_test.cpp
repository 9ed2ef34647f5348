#include "support/s3/range_cache.hpp"

#include <random>
#include <thread>

#include <catch2/catch.hpp>

#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::s3 {
namespace {

namespace fs = std::filesystem;

struct Scene {
  Scene() {
    while (content.size() < 300'000) content += random_hex(64);
  }
  ~Scene() {
    std::error_code error;
    fs::remove_all(folder, error);
  }
  Scene(const Scene&) = delete;
  Scene& operator=(const Scene&) = delete;

  std::string read(RangeCache& cache, std::uint64_t offset, std::uint64_t count) const {
    std::string bytes(count, '\0');
    cache.read(origin, offset, bytes.data(), count);
    return bytes;
  }

  [[nodiscard]] std::uint64_t bytes_on_disk() const {
    std::uint64_t sum = 0;
    for (const auto& entry : fs::recursive_directory_iterator(folder))
      sum += entry.is_regular_file() ? entry.file_size() : 0;
    return sum;
  }

  fs::path folder = fs::temp_directory_path() / ("platen-" + random_hex(16));
  std::string content;
  std::atomic<std::uint64_t> fetches = 0;
  std::atomic<std::uint64_t> bytes_fetched = 0;
  std::atomic<bool> is_away = false;
  RangeCache::Origin origin{"object", 300'000, true, [this](auto offset, auto count) {
                              if (is_away) fail(Fault::busy, "it is away");
                              ++fetches;
                              bytes_fetched += count;
                              return content.substr(offset, count);
                            }};
};

TEST_CASE_METHOD(Scene, "overlapping reads on many threads give the object's bytes") {
  const std::uint64_t capacity = GENERATE(1000, 50'000, 1'000'000);
  RangeCache cache(folder, capacity);
  std::atomic<int> wrong = 0;
  {
    std::vector<std::jthread> threads(8);
    for (std::jthread& thread : threads) {
      thread = std::jthread([&, seed = &thread - threads.data()] {
        std::minstd_rand random(seed + 1);
        for (int i = 0; i < 200; ++i) {
          const std::uint64_t offset = random() % origin.size;
          const auto count = std::min<std::uint64_t>(random() % 20'000, origin.size - offset);
          if (read(cache, offset, count) != content.substr(offset, count)) ++wrong;
        }
      });
    }
  }
  CHECK(wrong == 0);
  CHECK(bytes_on_disk() <= capacity);
  if (capacity > origin.size) CHECK(bytes_fetched <= origin.size);
}

TEST_CASE_METHOD(Scene, "reading on and on takes few fetches, and exact reads fetch no more") {
  RangeCache cache(folder, 1 << 24);
  for (std::uint64_t offset = 0; offset < origin.size; offset += 100) read(cache, offset, 100);
  CHECK(fetches == 6);
  origin.name = "exact";
  origin.reads_ahead = false;
  read(cache, 10, 100);
  read(cache, 110, 100);
  CHECK(bytes_fetched == origin.size + 200);
  CHECK(cache.place_of("exact", 120, 90).offset == 10);
  CHECK_FALSE(cache.place_of("exact", 100, 20).file);
}

TEST_CASE_METHOD(Scene, "a failed fetch is not kept") {
  RangeCache cache(folder, 1 << 24);
  is_away = true;
  CHECK_THROWS_WITH(read(cache, 5, 10), "it is away");
  CHECK_THROWS_WITH(cache.whole(origin), "it is away");
  CHECK(bytes_on_disk() == 0);
  is_away = false;
  CHECK(read(cache, 5, 10) == content.substr(5, 10));
}

TEST_CASE_METHOD(Scene, "a whole copy stands in for the ranges") {
  RangeCache cache(folder, 1 << 24);
  read(cache, 50'000, 10);
  CHECK(cache.whole(origin)->read(0, origin.size) == content.substr(0, origin.size));
  is_away = true;
  CHECK(cache.whole(origin)->size() == origin.size);
  CHECK(read(cache, 200'000, 10) == content.substr(200'000, 10));
  CHECK(bytes_on_disk() == origin.size);
}

TEST_CASE_METHOD(Scene, "a cache removes what the dead have left, and nothing of the living") {
  RangeCache first(folder, 1 << 24);
  read(first, 0, 10);
  fs::create_directories(folder / "left");
  const RangeCache second(folder, 1 << 24);
  CHECK_FALSE(fs::exists(folder / "left"));
  CHECK(bytes_on_disk() == bytes_fetched);
}

}  // namespace
}  // namespace platen::s3
