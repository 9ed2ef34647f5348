#include "store/search/sqlite.hpp"

#include <future>

#include <catch2/catch.hpp>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"

namespace platen::store::sqlite {

TEST_CASE("a long statement ends when its job is cancelled, and the connection stays usable") {
  Database database(":memory:");
  int looks = 0;
  const auto leave_soon = [&] {
    if (++looks > 100) fail(Fault::busy, "The client has left.");
  };
  std::promise<std::string> outcome;
  Lane lane({});
  lane.submit(0, {"client", leave_soon}, [&] {
    try {
      database.cancellably([&] {
        database.run(
            "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10000000) "
            "SELECT count(*) FROM n");
      });
      outcome.set_value("finished");
    } catch (const Error& error) {
      outcome.set_value(error.what());
    }
  });
  CHECK(outcome.get_future().get() == "The client has left.");
  std::int64_t answer = 0;
  database.run("SELECT 7", {}, [&](const Row& row) { answer = row.number(0); });
  CHECK(answer == 7);
}

}  // namespace platen::store::sqlite
