#include "indexer/queue/upkeep.hpp"

#include <algorithm>
#include <ranges>

#include "indexer/text/recipe.hpp"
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

bool lacks_text(const Context& context, const Page& page) {
  return std::ranges::any_of(
      std::array{&page.text.file, &page.text.original}, [&](const store::StoredFile* file) {
        return !file->path.empty() && FileStamp::of(context.state.pack(page.book_id) / file->path)
                                              .value_or(FileStamp{})
                                              .size != file->bytes;
      });
}

void check_step(const Context& context, const std::string& id, store::JobType step,
                Revival revival) {
  const bool is_text = step == store::JobType::text;
  store::QueuePages work{id, {}, step};
  std::vector<Page> done;
  bool has_room = false;
  context.catalogue->read([&](const Snapshot& snapshot) {
    has_room = context.has_room_for_tiles(snapshot.ledger());
    const std::string recipe =
        text_recipe(context.settings, snapshot.book(id).value_or(store::Book{}).binding.description)
            .key();
    for (Page& page : snapshot.pages_of(id)) {
      const Progress progress = page.work(step).progress;
      const auto task = snapshot.task(page.work(step).task);
      const bool is_cancelled = task && task->state == store::TaskState::cancelled;
      const bool is_outdated =
          progress == Progress::pending
              ? !task
              : is_text && !page.text.recipe.empty() && page.text.recipe != recipe;
      if (is_outdated || (revival.cancelled && is_cancelled) ||
          (revival.crashed && progress == Progress::failed)) {
        work.page_ids.push_back(page.id);
      } else if (progress == Progress::done || (is_text && progress != Progress::pending)) {
        done.push_back(std::move(page));
      }
    }
  });
  for (const Page& page : done) {
    if (is_text ? lacks_text(context, page) : lacks_tiles(context, page, has_room))
      work.page_ids.push_back(page.id);
  }
  if (!work.page_ids.empty()) context.catalogue->apply({work});
}

void check_pack(const Context& context, const std::string& id, Revival revival) {
  for (const store::JobType step : context.steps) {
    if (context.runs(step)) check_step(context, id, step, revival);
  }
  context.search->update_book(id);
  const auto seal = context.catalogue->read([&](const Snapshot& snapshot) {
    return snapshot.is_unsealed(id) ? std::nullopt : snapshot.seal(id);
  });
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
    // Text that has not begun may be days away.
    const auto is_under_way = [&](const store::Job& job) {
      return context.runs(job.type) && (job.type == store::JobType::tiles || job.started_at != 0);
    };
    return snapshot.is_unsealed(book_id) &&
           std::ranges::none_of(snapshot.open_jobs_of(book_id), is_under_way);
  });
  try {
    if (!is_due) return "";
    context.search->update_book(book_id);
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
