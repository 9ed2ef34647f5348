#include "indexer/step/step.hpp"

#include <algorithm>

#include "store/books/tallies.hpp"
#include "store/jobs/book_queue.hpp"
#include "store/jobs/step_results.hpp"
#include "store/pages/tables.hpp"
#include "support/hash.hpp"

namespace platen::indexer {

std::string Step::hash_of_inputs(const store::Snapshot& now, const std::string& book_id,
                                 const store::Page* page) const {
  Sha256 hash;
  const auto add = [&](const std::string& part) { hash.add(part + '\0'); };
  add(page ? page->leaf.scan.fingerprint
           : store::seal_of(now, book_id).value_or(store::Seal{}).manifest_sha256);
  for (const Step* needed : needs) {
    if (needed->scope == scope) {
      add(needed->hash_of_result(now, book_id, page));
      continue;
    }
    for (const store::Page& each : store::pages_of(now, book_id))
      add(needed->hash_of_result(now, book_id, &each));
  }
  return hash.hex().substr(0, 32);
}

std::string Step::hash_of_result(const store::Snapshot& now, const std::string& book_id,
                                 const store::Page* page) const {
  const auto result = store::step_result(now, id, page ? page->id : book_id);
  return result ? sha256_hex(result->value) : "";
}

std::vector<std::string> Step::stale_subjects(const Context& context,
                                              const StaleSearch& search) const {
  std::vector<std::string> stale;
  context.catalogue->read([&](const store::Snapshot& now) {
    const auto compare = [&](const std::string& subject, const store::Page* page) {
      const auto result = store::step_result(now, id, subject);
      if (!result || result->recipe != search.recipe ||
          result->inputs != hash_of_inputs(now, search.book_id, page))
        stale.push_back(subject);
    };
    if (scope == StepScope::book) {
      compare(search.book_id, nullptr);
      return;
    }
    for (const store::Page& page : search.pages) {
      if (page.work(id).progress != store::Progress::pending) compare(page.id, &page);
    }
  });
  return stale;
}

StepOutcome Step::failure(const Context& /*context*/, const Assignment& assignment,
                          const std::string& cause) const {
  store::FinishStep change = assignment.finished_with("");
  change.result.problem = fmt::format("the step {} has failed: {}", name, cause);
  return {{change}, change.result.problem};
}

std::string Step::problem_of(const store::Snapshot& now, const std::string& book_id) const {
  return store::step_result(now, id, book_id).value_or(store::StepResult{}).problem;
}

bool Step::is_automatic(const Settings& settings) const {
  // Tasks on pages would wait for ever for a step that is off. A book is only queued when ready.
  const auto will_run = [&](const Step* needed) {
    return scope == StepScope::book || needed->is_automatic(settings);
  };
  return variant_of == nullptr && is_on(settings) && std::ranges::all_of(needs, will_run);
}

bool Step::has_inputs(const store::Snapshot& now, const std::string& book_id) const {
  return std::ranges::all_of(needs, [&](const Step* needed) {
    if (needed->scope == StepScope::page)
      return store::tally_of(now, book_id).left(needed->id) == 0;
    return !store::is_book_queued(now, needed->id, book_id) && needed->has_inputs(now, book_id);
  });
}

std::string Step::lock_name(std::string_view subject) const {
  return fmt::format("{} {}", name, subject);
}

}  // namespace platen::indexer
