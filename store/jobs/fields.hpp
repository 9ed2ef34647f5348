#pragma once

#include "store/books/fields.hpp"
#include "store/jobs/changes.hpp"
#include "store/steps/fields.hpp"

namespace platen::store {

void each_field(Is<Job> auto& record, const auto& visit) {
  visit("id", record.id);
  visit("type", record.step);
  visit("book_id", record.book_id);
  visit("model", record.model);
  visit("total", record.total);
  visit("done", record.done);
  visit("failed", record.failed);
  visit("cancelled", record.cancelled);
  visit("created_at", record.created_at);
  visit("started_at", record.started_at);
  visit("finished_at", record.finished_at);
  visit("wanted_at", record.wanted_at);
  visit("problems", record.problems);
}

void each_field(Is<Task> auto& record, const auto& visit) {
  visit("key", record.key);
  visit("page_id", record.page_id);
  visit("state", record.state);
  visit("attempts", record.attempts);
  visit("cause", record.cause);
}

void each_field(Is<StepResult> auto& record, const auto& visit) {
  visit("recipe", record.recipe);
  visit("inputs", record.inputs);
  visit("value", record.value);
  visit("problem", record.problem);
}

void each_field(Is<RecordScan> auto& record, const auto& visit) {
  visit("last_job", record.last_job);
  visit("empty_since", record.empty_since);
  visit("problems", record.problems);
}

void each_field(Is<RequestScan> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
}

void each_field(Is<QueuePages> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
  visit("page_ids", record.page_ids);
  visit("step", record.step);
  visit("model", record.model);
}

void each_field(Is<StartJob> auto& record, const auto& visit) {
  visit("job", record.job);
}

void each_field(Is<FailTask> auto& record, const auto& visit) {
  visit("task", record.task);
  visit("cause", record.cause);
  visit("is_damage", record.is_damage);
  visit("most_attempts", record.most_attempts);
  visit("recipe", record.recipe);
  visit("inputs", record.inputs);
}

void each_field(Is<CancelJob> auto& record, const auto& visit) {
  visit("job", record.job);
}

void each_field(Is<RetryJob> auto& record, const auto& visit) {
  visit("job", record.job);
}

void each_field(Is<WantBook> auto& record, const auto& visit) {
  visit("book_id", record.book_id);
}

void each_field(Is<PruneJobs> auto& record, const auto& visit) {
  visit("kept", record.kept);
}

void each_field(Is<QueueBook> auto& record, const auto& visit) {
  visit("step", record.step);
  visit("book_id", record.book_id);
}

void each_field(Is<FinishStep> auto& record, const auto& visit) {
  visit("step", record.step);
  visit("subject", record.subject);
  visit("task", record.task);
  visit("result", record.result);
}

}  // namespace platen::store
