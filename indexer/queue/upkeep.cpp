#include "indexer/queue/upkeep.hpp"

#include <algorithm>
#include <ranges>

#include "store/packs/seal.hpp"
#include "store/packs/verify.hpp"
#include "store/pages/page_finder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/io/named_lock.hpp"

namespace platen::indexer {
namespace {

using store::Page;
using store::Progress;
using store::Snapshot;

constexpr std::int64_t done_jobs_kept = 1000;

std::vector<std::string> book_ids(const Context& context) {
  return context.catalogue->read([](const Snapshot& snapshot) {
    std::vector<std::string> ids = snapshot.shelved_book_ids();
    std::ranges::move(snapshot.withdrawn_book_ids(), std::back_inserter(ids));
    return ids;
  });
}

/// First those of withdrawn pages, then from the last book backwards.
void drop_tiles(const Context& context, const std::vector<std::string>& ids) {
  const auto excess = [&] {
    const auto total = context.catalogue->read(
        [](const Snapshot& snapshot) { return snapshot.tally(store::library_tally).tile_bytes; });
    return context.most_tile_bytes() == 0 ? 0 : total - context.most_tile_bytes();
  };
  const Moment expiry = now() - (context.settings.packs.keep_withdrawn_days * one_day);
  for (const bool of_withdrawn : {true, false}) {
    for (const std::string& id : ids | std::views::reverse) {
      Lane::checkpoint();
      std::int64_t over = excess();
      if (!of_withdrawn && over <= 0) return;
      const auto pages = context.catalogue->read([&](const Snapshot& snapshot) {
        return of_withdrawn ? snapshot.withdrawn_pages_of(id) : snapshot.pages_of(id);
      });
      store::DropTiles change{.full_at_bytes = of_withdrawn ? 0 : context.most_tile_bytes()};
      for (const Page& page : pages | std::views::reverse) {
        const bool has_expired = page.is_withdrawn() && page.withdrawn_at <= expiry;
        if (page.tiles.path.empty() || (over <= 0 && !has_expired)) continue;
        over -= static_cast<std::int64_t>(page.tiles.bytes);
        change.page_ids.push_back(page.id);
      }
      if (!change.page_ids.empty()) context.catalogue->apply({change});
    }
  }
}

bool lacks_tiles(const Context& context, const Page& page, bool has_room) {
  if (page.tiles.path.empty()) return has_room;
  const auto file = FileStamp::of(context.state.pack(page.book_id) / page.tiles.path);
  return !file || file->size != page.tiles.bytes || file->changed_ns != page.tiles.changed_ns ||
         (context.settings.packs.tiles && page.tiles.recipe != store::recipe_of(context.settings));
}

void check_pack(const Context& context, const std::string& id, Revival revival) {
  store::QueuePages work{id};
  std::vector<Page> done;
  bool has_room = false;
  std::optional<store::Seal> seal;
  context.catalogue->read([&](const Snapshot& snapshot) {
    has_room = context.has_room_for_tiles(snapshot.ledger());
    if (!snapshot.is_unsealed(id)) seal = snapshot.seal(id);
    for (Page& page : snapshot.pages_of(id)) {
      const auto task = snapshot.task(page.task);
      const bool is_cancelled = task && task->state == store::TaskState::cancelled;
      if ((revival.cancelled && is_cancelled) ||
          (revival.crashed && page.progress == Progress::failed)) {
        work.page_ids.push_back(page.id);
      }
      if (page.progress == Progress::done) done.push_back(std::move(page));
    }
  });
  for (const Page& page : done) {
    if (lacks_tiles(context, page, has_room)) work.page_ids.push_back(page.id);
  }
  if (!work.page_ids.empty()) context.catalogue->apply({work});
  if (seal && !store::fault_of(context.state.manifest(id), seal->manifest_sha256).empty()) {
    context.catalogue->apply({store::UnsealPack{id}});
  }
}

}  // namespace

void check_packs(const Context& context, Revival revival) {
  const auto lock = NamedLock::take(context.state.locks(), "scan");
  const std::vector<std::string> ids = book_ids(context);
  drop_tiles(context, ids);
  for (const std::string& id : ids) {
    Lane::checkpoint();
    check_pack(context, id, revival);
  }
  context.catalogue->apply({store::PruneJobs{done_jobs_kept}});
}

std::string seal_if_idle(const Context& context, const std::string& book_id) {
  const bool is_due = context.catalogue->read([&](const Snapshot& snapshot) {
    return snapshot.is_unsealed(book_id) && snapshot.open_jobs_of(book_id).empty();
  });
  try {
    if (is_due)
      store::seal_pack(*context.catalogue, context.state, book_id,
                       store::recipe_of(context.settings));
    return "";
  } catch (const Error& error) {
    if (error.fault() == Fault::disk_full) throw;
    return error.what();
  }
}

std::vector<store::Problem> seal_idle_packs(const Context& context) {
  std::vector<store::Problem> problems;
  for (const std::string& id : context.catalogue->read(
           [](const Snapshot& snapshot) { return snapshot.unsealed_books(); })) {
    Lane::checkpoint();
    if (std::string cause = seal_if_idle(context, id); !cause.empty()) {
      problems.push_back({"packs/" + id, std::move(cause)});
    }
  }
  return problems;
}

}  // namespace platen::indexer
