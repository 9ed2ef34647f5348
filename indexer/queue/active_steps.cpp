#include "indexer/queue/active_steps.hpp"

#include <algorithm>

namespace platen::indexer {

ActiveSteps::ActiveSteps(const Settings& settings, const Steps& chosen) {
  // A book is not queued once its pages are, so the steps on books come first.
  for (const Steps& some : {book_steps(), page_steps()}) {
    for (const Step* step : some) {
      recipes_[step->id] = step->recipe(settings);
      if (std::ranges::count(chosen, step) == 0) continue;
      const bool is_automatic = step->is_automatic(settings);
      if (is_automatic) automatic_.push_back(step);
      if (is_automatic || step->runs_on_request_when_off) running_.push_back(step);
    }
  }
}

bool ActiveSteps::runs(store::StepId id) const {
  return std::ranges::count(running_, id, &Step::id) > 0;
}

}  // namespace platen::indexer
