#include "store/catalogue/catalogue.hpp"

#include <thread>

#include <catch2/catch.hpp>
#include <sys/wait.h>
#include <unistd.h>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/encoding/encoding.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "tests/store/temporary_folder.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t small_map = 1 << 18;

ShelveBooks book_of(const std::string& id, int pages) {
  ShelveBooks::Shelved book{id, {.path = id + "\xe9"}};
  for (int page = 0; page < pages; ++page) {
    const std::string name = fmt::format("{}-{}", id, page);
    book.pages.emplace_back(name, Leaf{{.source = {name}, .fingerprint = sha256_hex(name)}});
  }
  return {{book}};
}

std::int64_t pages_in(const Catalogue& catalogue) {
  return catalogue.read(
      [](const Snapshot& snapshot) { return tally_of(snapshot, library_tally).pages; });
}

std::string everything_in(const Snapshot& snapshot) {
  std::string all =
      encode(catalogue_state_of(snapshot)) + encode(tally_of(snapshot, library_tally));
  each_book(snapshot, [&](const Book& book) {
    all += encode(book) + encode(tally_of(snapshot, book.id)) +
           encode(seal_of(snapshot, book.id).value_or(Seal{}));
    for (const Page& page : pages_of(snapshot, book.id)) {
      all +=
          encode(page) + encode(find_task(snapshot, page.work(tiles_step).task).value_or(Task{}));
    }
    return true;
  });
  each_job(snapshot, [&](const Job& job) { return !all.append(encode(job)).empty(); });
  return all;
}

}  // namespace

TEST_CASE("the map grows while others read") {
  const Folder folder;
  Catalogue catalogue(folder.path, small_map);
  std::atomic<bool> saw_half_a_change = false;
  {
    const std::jthread reader([&](const std::stop_token& stop) {
      while (!stop.stop_requested()) {
        if (pages_in(catalogue) % 500 != 0) saw_half_a_change = true;
      }
    });
    for (const char* id : {"a", "b", "c", "d"}) catalogue.apply({book_of(id, 500)});
  }
  CHECK_FALSE(saw_half_a_change);
  CHECK(pages_in(catalogue) == 2000);
  CHECK(fs::file_size(folder.path / "data.mdb") > 4 * small_map);
}

TEST_CASE("readers that always overlap do not keep the map from growing") {
  const Folder folder;
  Catalogue catalogue(folder.path, small_map);
  std::atomic<int> reads = 0;
  std::atomic<bool> has_grown = false;
  constexpr int most_reads = 2000;
  // Each stays until the next has come in, or for a while if none can.
  const auto read_in_turns = [&] {
    while (!has_grown && reads < most_reads) {
      catalogue.read([&](const Snapshot&) {
        const int own = ++reads;
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
        for (int wait = 0; wait < 50 && reads == own; ++wait)
          std::this_thread::sleep_for(std::chrono::milliseconds(1));
      });
    }
  };
  const std::array readers{std::jthread(read_in_turns), std::jthread(read_in_turns),
                           std::jthread(read_in_turns)};
  catalogue.apply({book_of("a", 500)});
  CHECK(reads < most_reads);
  has_grown = true;
  CHECK(fs::file_size(folder.path / "data.mdb") > small_map);
}

TEST_CASE("a map that another process has grown is followed") {
  const Folder folder;
  std::array<int, 2> signal{};
  REQUIRE(pipe(signal.data()) == 0);
  char go = 0;
  const pid_t child = fork();
  if (child == 0) {
    if (read(signal[0], &go, 1) == 1) Catalogue(folder.path, small_map).apply({book_of("a", 2000)});
    _exit(0);
  }
  Catalogue catalogue(folder.path, small_map);
  REQUIRE(write(signal[1], &go, 1) == 1);
  waitpid(child, nullptr, 0);
  CHECK(pages_in(catalogue) == 2000);
  catalogue.apply({book_of("b", 1)});
  CHECK(pages_in(catalogue) == 2001);
}

TEST_CASE("changes that are serialised give the same catalogue elsewhere") {
  const StoredTiles tiles{"tiles/a", "hash", 10, 1, "source", 0, {512, 85}};
  const std::vector<Change> changes{{book_of("a", 4)},
                                    {book_of("b", 2)},
                                    {StartJob{1}},
                                    {WantBook{"b"}},
                                    {FinishTiles{{1, 0}, "source", tiles, 15}},
                                    {FinishTiles{{1, 1}, "source", tiles, 15}},
                                    {FailTask{{1, 2}, "crashed", true, 1}},
                                    {CancelJob{1}},
                                    {RetryJob{1}},
                                    {QueuePages{"a", {"a-3"}}},
                                    {RequestScan{"a"}},
                                    {RecordScan{4, 7, {{"folder", "unreadable"}}}},
                                    {DropTiles{{"a-0"}, 9}},
                                    {SealPack{"a", 1, {"hash", 2, 3}}},
                                    {UnsealPack{"a"}},
                                    {ShelveBooks{.withdrawn = {{"b"}}}},
                                    {PruneJobs{0}}};
  const Folder here;
  const Folder there;
  Catalogue first(here.path);
  Catalogue second(there.path);
  for (const Change& change : changes) {
    const std::string before = first.read(everything_in);
    first.apply(change);
    second.apply(decode<Change>(encode(change)));
    CHECK(first.read(everything_in) == second.read(everything_in));
    CHECK(first.read(everything_in) != before);
  }
}

TEST_CASE("a change that fails leaves no trace") {
  const Folder folder;
  Catalogue catalogue(folder.path);
  catalogue.apply({book_of("a", 2)});
  const std::string before = catalogue.read(everything_in);
  CHECK_THROWS_WITH(catalogue.apply({QueuePages{"a", {"a-0", "none"}}}), Catch::Contains("none"));
  CHECK(catalogue.read(everything_in) == before);
}

TEST_CASE("the result of a task for a file that has changed since is dropped") {
  const Folder folder;
  Catalogue catalogue(folder.path);
  ShelveBooks book = book_of("a", 1);
  catalogue.apply({book});
  book.books[0].pages[0].second.scan.stamp.size = 5;
  catalogue.apply({book});
  catalogue.apply({FinishTiles{{1, 0}, "old"}});
  const Page page =
      catalogue.read([](const Snapshot& snapshot) { return pages_of(snapshot, "a")[0]; });
  CHECK(page.sha256.empty());
  CHECK(page.work(tiles_step).progress == Progress::pending);
}

TEST_CASE("a record may lack fields or have others, but not be cut short") {
  const std::string bytes = "\x82\xa5later\x92\xc3\xa1x\xa5index\xcd\x01\x02";
  CHECK(decode<Page>(bytes) == Page{.index = 258});
  for (std::size_t length = 0; length < bytes.size(); ++length)
    CHECK_THROWS_AS(decode<Page>(bytes.substr(0, length)), Error);
  CHECK_THROWS_AS(decode<Page>("\x81\xa5index\xa1x"), Error);
}

TEST_CASE("a newer catalogue is refused") {
  const Folder folder;
  {
    lmdb::Environment environment(folder.path, small_map);
    lmdb::Transaction::write(environment, [](lmdb::Transaction& transaction) {
      transaction.put(transaction.open_table("meta"), "format", "99");
    });
  }
  CHECK_THROWS_WITH(Catalogue(folder.path), Catch::Contains("format 99, which is newer"));
}

}  // namespace platen::store
