#include "indexer/steps/job_types.hpp"

#include <algorithm>

#include "indexer/steps/list.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

std::string_view type_of(const Step& step) {
  return step.job_type.empty() ? step.name : step.job_type;
}

std::vector<std::string_view> job_types(bool only_with_model) {
  std::vector<std::string_view> types;
  for (const Step* step : all_steps()) {
    if (step->scope == StepScope::page && (step->takes_model || !only_with_model) &&
        std::ranges::count(types, type_of(*step)) == 0)
      types.push_back(type_of(*step));
  }
  return types;
}

}  // namespace

std::string_view job_type_of(const store::Job& job) {
  if (!job.has_tasks()) return job.is_scan() ? "scan" : "read";
  const Step* step = find_step(job.step);
  return step ? type_of(*step) : "unknown";
}

std::string model_of(const store::Job& job) {
  const Step* step = find_step(job.step);
  return step && job.model.empty() ? std::string(step->model) : job.model;
}

std::vector<std::string_view> page_job_types() {
  return job_types(false);
}

std::vector<std::string_view> job_types_with_model() {
  return job_types(true);
}

store::QueuePages pages_job(std::string_view type, std::string_view model,
                            const Settings& settings) {
  const std::string wanted = to_lower(model);
  for (const Step* step : all_steps()) {
    if (step->scope != StepScope::page || type_of(*step) != type) continue;
    if (step->takes_model) {
      step->check_model(wanted, settings);
      return {.step = step->id, .model = wanted};
    }
    if (wanted.empty() || wanted == step->model) return {.step = step->id};
  }
  fail(Fault::bad_request, "There is no job of the type \"{}\"{}.", printable(type),
       wanted.empty() ? "" : " that takes a model");
}

}  // namespace platen::indexer
