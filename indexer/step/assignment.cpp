#include "indexer/step/assignment.hpp"

#include "store/encoding/packing.hpp"
#include "store/jobs/fields.hpp"
#include "store/pages/fields.hpp"

namespace platen::indexer {

// NOLINTNEXTLINE(misc-use-anonymous-namespace): it is found through the namespace of its record.
static void each_field(Is<Assignment> auto& record, const auto& visit) {
  visit("step", record.step);
  visit("book_id", record.book_id);
  visit("page", record.page);
  visit("task", record.task);
  visit("pass", record.pass);
  visit("recipe", record.recipe);
  visit("inputs", record.inputs);
  visit("extra", record.extra);
  visit("timeout", record.timeout);
  visit("most_attempts", record.most_attempts);
  visit("library", record.library);
  visit("follow_outside_links", record.follow_outside_links);
  visit("packs", record.packs);
}

}  // namespace platen::indexer

namespace platen::store {

// The store has the code for a change, which is slow to compile.
extern template std::string encode(const Change&);
extern template Change decode(std::string_view, UnknownFields);
PLATEN_ENCODED(indexer::Assignment);

}  // namespace platen::store

namespace platen::indexer {

std::string StepOutcome::encoded() const {
  return store::encode(std::pair(store::encode(change), warning));
}

StepOutcome StepOutcome::decoded(std::string_view bytes) {
  auto [change, warning] = store::decode<std::pair<std::string, std::string>>(bytes);
  return {store::decode<store::Change>(change), std::move(warning)};
}

}  // namespace platen::indexer
