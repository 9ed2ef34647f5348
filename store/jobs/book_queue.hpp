#pragma once

#include <string>
#include <string_view>

#include "store/database/editor.hpp"
#include "store/steps/records.hpp"

// The books that wait for each step on books. They have no jobs, so that the API lists none.
namespace platen::store {

TableList book_queue_tables();

bool is_book_queued(const Snapshot& now, StepId step, std::string_view book_id);
/// Visits the ids of the step's books.
void each_queued_book(const Snapshot& now, StepId step, const Snapshot::Visit<std::string>& visit);

void set_book_queued(Editor& editor, StepId step, std::string_view book_id, bool is_queued);
/// Takes a book that is withdrawn off the queue of every step.
void unqueue_book(Editor& editor, std::string_view book_id);

}  // namespace platen::store
