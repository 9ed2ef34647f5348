#pragma once

#include <optional>
#include <string_view>

#include "store/database/editor.hpp"
#include "store/jobs/records.hpp"

// The one place for the results of any step that has no records of its own. A `subject` is the id
// of a page or of a book. One that is withdrawn has no results. They are as restricted as its book.
namespace platen::store {

TableList step_result_tables();

std::optional<StepResult> step_result(const Snapshot& now, StepId step, std::string_view subject);

/// A result with a problem keeps the value before it, if that was made from the same inputs.
void put(Editor& editor, StepId step, std::string_view subject, StepResult result);
void erase_step_results(Editor& editor, std::string_view subject);

}  // namespace platen::store
