#include <algorithm>
#include <set>
#include <stdexcept>

#include <fmt/format.h>

#include "indexer/steps/list.hpp"
#include "store/jobs/book_queue.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

Steps steps_on(StepScope scope) {
  Steps steps = all_steps();
  std::erase_if(steps, [&](const Step* step) { return step->scope != scope; });
  return steps;
}

void add_with_needs(const Step* step, std::set<const Step*>& chosen) {
  chosen.insert(step);
  for (const Step* needed : step->needs) add_with_needs(needed, chosen);
}

}  // namespace

Steps page_steps() {
  Steps steps = steps_on(StepScope::page);
  std::ranges::sort(steps, {}, [](const Step* step) { return store::turn_of(step->id); });
  return steps;
}

Steps automatic_page_steps() {
  Steps steps = page_steps();
  std::erase_if(steps, [](const Step* step) { return step->variant_of != nullptr; });
  return steps;
}

Steps book_steps() {
  return steps_on(StepScope::book);
}

const Step* find_step(store::StepId id) {
  const auto found = std::ranges::find(all_steps(), id, &Step::id);
  return found == all_steps().end() ? nullptr : *found;
}

std::vector<std::string_view> step_names() {
  std::vector<std::string_view> names;
  for (const Step* step : all_steps()) {
    if (step->variant_of == nullptr) names.push_back(step->name);
  }
  return names;
}

Steps steps_named(std::span<const std::string> names) {
  if (names.empty()) return all_steps();
  const std::vector<std::string_view> known = step_names();
  std::set<const Step*> chosen;
  for (const std::string& given : names) {
    const std::string name = to_lower(trim(given));
    if (std::ranges::count(known, name) == 0) {
      fail(Fault::bad_setting, "--steps: this release has the steps {} and {}, not \"{}\"",
           fmt::join(known.begin(), known.end() - 1, ", "), known.back(), given);
    }
    for (const Step* step : all_steps()) {
      if ((step->variant_of ? step->variant_of : step)->name == name) add_with_needs(step, chosen);
    }
  }
  Steps steps = all_steps();
  std::erase_if(steps, [&](const Step* step) { return !chosen.contains(step); });
  return steps;
}

std::size_t due_book_count(const Settings& settings, const store::Snapshot& now) {
  std::size_t count = 0;
  for (const Step* step : book_steps()) {
    if (!step->is_automatic(settings)) continue;
    store::each_queued_book(now, step->id, [&](const std::string&) { return ++count > 0; });
  }
  return count;
}

Steps checked_list(Steps steps) {
  Steps earlier;
  for (const Step* step : steps) {
    const auto require = [&](bool holds, std::string_view rule) {
      if (!holds) throw std::logic_error(fmt::format("the step {} {}", step->name, rule));
    };
    require(step->id >= store::first_step && (earlier.empty() || step->id > earlier.back()->id),
            "must have a higher id than those before it");
    require(std::ranges::count(earlier, step->name, &Step::name) == 0, "is named twice");
    for (const Step* needed : step->needs) {
      require(std::ranges::count(earlier, needed) > 0, "must follow the steps that it needs");
      require(step->scope == StepScope::book || needed->scope == StepScope::page,
              "works on pages, and so cannot need a step on books");
    }
    earlier.push_back(step);
  }
  return steps;
}

}  // namespace platen::indexer
