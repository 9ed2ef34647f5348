#pragma once

#include <map>
#include <string>

#include "indexer/steps/list.hpp"

namespace platen::indexer {

/// The steps that one process works on, with their recipes under its settings.
class ActiveSteps {
 public:
  /// Throws Fault::bad_setting if any step of the list cannot work with the settings.
  explicit ActiveSteps(const Settings& settings, const Steps& chosen = all_steps());

  /// Whether this process does the step's queued work.
  [[nodiscard]] bool runs(store::StepId id) const;
  /// The steps whose missing and stale results this process queues, in that order.
  [[nodiscard]] const Steps& automatic() const { return automatic_; }
  [[nodiscard]] const std::string& recipe(const Step& step) const { return recipes_.at(step.id); }

 private:
  Steps running_;
  Steps automatic_;
  std::map<store::StepId, std::string> recipes_;
};

}  // namespace platen::indexer
