#include <catch2/catch.hpp>

#include "indexer/steps/list.hpp"

namespace platen::indexer {
namespace {

class IdleStep final : public Step {
 public:
  using Step::Step;
  [[nodiscard]] std::string recipe(const Settings& /*settings*/) const override { return ""; }
  [[nodiscard]] StepOutcome run(const Assignment& assignment,
                                WorkerTools& /*tools*/) const override {
    return {{assignment.finished_with("")}};
  }
};

}  // namespace

TEST_CASE("the steps have the numbers and turns that release 0.1.0 stored") {
  using Stored = std::tuple<std::string_view, int, int>;
  std::vector<Stored> found;
  for (const Step* step : page_steps()) {
    if (step->id < store::articles_step)
      found.emplace_back(step->name, static_cast<int>(step->id), store::turn_of(step->id));
  }
  CHECK(found == std::vector<Stored>{
                     {"vision", 5, 0}, {"tiles", 2, 1}, {"illustrations", 4, 2}, {"text", 3, 3}});
}

TEST_CASE("a list of steps that could never work is refused") {
  using Catch::Contains;
  using store::StepId;
  const IdleStep first({.id = StepId{7}, .name = "first", .scope = StepScope::book});
  const IdleStep second(
      {.id = StepId{8}, .name = "second", .scope = StepScope::book, .needs = {&first}});
  const IdleStep same_id({.id = StepId{7}, .name = "other"});
  const IdleStep same_name({.id = StepId{8}, .name = "first"});
  const IdleStep on_pages({.id = StepId{8}, .name = "on pages", .needs = {&first}});
  const IdleStep like_a_scan({.id = store::Job::scan, .name = "scan"});

  CHECK(checked_list({&first, &second}).size() == 2);
  CHECK_THROWS_WITH(checked_list({&first, &same_id}), Contains("other must have a higher id"));
  CHECK_THROWS_WITH(checked_list({&like_a_scan}), Contains("must have a higher id"));
  CHECK_THROWS_WITH(checked_list({&first, &same_name}), Contains("named twice"));
  CHECK_THROWS_WITH(checked_list({&second}), Contains("must follow the steps that it needs"));
  CHECK_THROWS_WITH(checked_list({&first, &on_pages}), Contains("cannot need a step on books"));
}

}  // namespace platen::indexer
