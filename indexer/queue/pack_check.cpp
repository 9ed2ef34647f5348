#include "indexer/queue/pack_check.hpp"

#include <algorithm>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/verify.hpp"
#include "store/published/page_finder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/io/named_lock.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::int64_t done_jobs_kept = 1000;

std::vector<std::string> all_book_ids(const Context& context) {
  return context.catalogue->read([](const store::Snapshot& now) {
    std::vector<std::string> ids = store::shelved_book_ids(now);
    std::ranges::move(store::withdrawn_book_ids(now), std::back_inserter(ids));
    return ids;
  });
}

/// Release 0.1.0 did not write a book's restriction into its manifest.
bool lacks_access(const Context& context, const std::string& id) {
  const bool is_open = context.catalogue->read([&](const store::Snapshot& now) {
    return store::find_book(now, id).value_or(store::Book{}).source.description.is_open();
  });
  return !is_open && !contains(store::manifest_text(context.state, id), R"("access": ")");
}

void check_manifest(const Context& context, const std::string& id) {
  const auto seal = context.catalogue->read([&](const store::Snapshot& now) {
    return store::is_unsealed(now, id) ? std::nullopt : store::seal_of(now, id);
  });
  if (seal && !store::fault_of(context.state.manifest(id), seal->manifest_sha256).empty()) {
    context.catalogue->apply({store::UnsealPack{id}});
  } else if (seal && (!seal->unneeded.empty() || lacks_access(context, id))) {
    store::seal_pack(*context.catalogue, context.state, id, store::recipe_of(context.settings));
  }
}

}  // namespace

void check_packs(const Context& context, const ActiveSteps& steps, Retries retries) {
  const auto lock = NamedLock::take(context.state.locks(), "scan");
  const std::vector<std::string> ids = all_book_ids(context);
  for (const std::string& id : context.catalogue->read([](const store::Snapshot& now) {
         return store::catalogue_state_of(now).switched_books;
       }))
    context.search->follow_switch(id);
  for (const Step* step : all_steps()) step->clean_up(context, ids);
  for (const std::string& id : ids) {
    Lane::checkpoint();
    queue_stale_results(context, steps, id, retries);
    for (const Step* step : all_steps()) step->repair_book(context, id);
    context.search->update_book(id);
    check_manifest(context, id);
  }
  context.catalogue->apply({store::PruneJobs{done_jobs_kept}});
}

}  // namespace platen::indexer
