#include "tests/indexer/extra_steps/vocabulary/step.hpp"

#include <iterator>
#include <set>
#include <sstream>

#include <fmt/format.h>

#include "store/jobs/step_results.hpp"
#include "store/pages/tables.hpp"
#include "tests/indexer/extra_steps/known_words/step.hpp"

namespace platen::indexer {
namespace {

class VocabularyStep final : public Step {
 public:
  VocabularyStep()
      : Step({.id = store::StepId{41},
              .name = "vocabulary",
              .scope = StepScope::book,
              .needs = {known_words_step()}}) {}

  [[nodiscard]] std::string recipe(const Settings& /*settings*/) const override { return "1"; }

  void prepare(const Context& context, const store::Job* /*job*/,
               Assignment& assignment) const override {
    context.catalogue->read([&](const store::Snapshot& now) {
      for (const store::Page& page : store::pages_of(now, assignment.book_id)) {
        if (const auto result = store::step_result(now, known_words_step()->id, page.id))
          assignment.extra += result->value;
      }
    });
  }

  [[nodiscard]] StepOutcome run(const Assignment& assignment,
                                WorkerTools& /*tools*/) const override {
    std::istringstream text(assignment.extra);
    const std::set<std::string> words(std::istream_iterator<std::string>{text}, {});
    if (words.empty()) fail(Fault::damaged_file, "it has no known word");
    return {{assignment.finished_with(fmt::format("{}", fmt::join(words, " ")))}};
  }
};

}  // namespace

const Step* vocabulary_step() {
  static const VocabularyStep step;
  return &step;
}

}  // namespace platen::indexer
