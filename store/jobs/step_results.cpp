#include "store/jobs/step_results.hpp"

#include "store/database/keys.hpp"
#include "store/encoding/packing.hpp"
#include "store/jobs/fields.hpp"

namespace platen::store {

PLATEN_ENCODED(StepResult);

namespace {

/// `results_prefix`, the step's number: StepResult.
constexpr RecordTable<StepResult> step_results_table{"step_results", "a step's result"};

std::string results_prefix(std::string_view subject) {
  return std::string(subject) + '\0';
}

std::string result_key(StepId step, std::string_view subject) {
  return results_prefix(subject) + big_endian(static_cast<std::uint8_t>(step), 1);
}

}  // namespace

TableList step_result_tables() {
  return {&step_results_table};
}

std::optional<StepResult> step_result(const Snapshot& now, StepId step, std::string_view subject) {
  return now.get(step_results_table, result_key(step, subject));
}

void put(Editor& editor, StepId step, std::string_view subject, StepResult result) {
  const auto before = result.problem.empty() ? std::nullopt : step_result(editor, step, subject);
  if (before && before->inputs == result.inputs) result.value = before->value;
  editor.write(step_results_table, result_key(step, subject), result);
}

void erase_step_results(Editor& editor, std::string_view subject) {
  const std::string prefix = results_prefix(subject);
  for (const std::string& step : editor.keys(step_results_table, prefix))
    editor.remove(step_results_table, prefix + step);
}

}  // namespace platen::store
