#include "indexer/queue/upkeep.hpp"

#include <algorithm>
#include <map>
#include <ranges>

#include "indexer/articles/step.hpp"
#include "indexer/illustrations/describe.hpp"
#include "indexer/text/recipe.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/jobs/tables.hpp"
#include "store/packs/files.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/verify.hpp"
#include "store/pages/tables.hpp"
#include "store/published/page_finder.hpp"
#include "store/versions/tables.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/io/named_lock.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::Page;
using store::Progress;
using store::Snapshot;

constexpr std::int64_t done_jobs_kept = 1000;

std::vector<std::string> book_ids(const Context& context) {
  return context.catalogue->read([](const Snapshot& snapshot) {
    std::vector<std::string> ids = store::shelved_book_ids(snapshot);
    std::ranges::move(store::withdrawn_book_ids(snapshot), std::back_inserter(ids));
    return ids;
  });
}

/// First those of withdrawn pages, then from the last book backwards.
void drop_tiles(const Context& context, const std::vector<std::string>& ids) {
  const auto excess = [&] {
    const auto total = context.catalogue->read([](const Snapshot& snapshot) {
      return store::tally_of(snapshot, store::library_tally).tile_bytes;
    });
    return context.most_tile_bytes() == 0 ? 0 : total - context.most_tile_bytes();
  };
  const Moment expiry = now() - (context.settings.packs.keep_withdrawn_days * one_day);
  for (const bool of_withdrawn : {true, false}) {
    for (const std::string& id : ids | std::views::reverse) {
      Lane::checkpoint();
      std::int64_t over = excess();
      if (!of_withdrawn && over <= 0) return;
      const auto pages = context.catalogue->read([&](const Snapshot& snapshot) {
        return of_withdrawn ? store::withdrawn_pages_of(snapshot, id)
                            : store::pages_of(snapshot, id);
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

/// What the results of a book's steps ought to have been made with, and what its pack holds.
struct Wanted {
  bool has_room = false;
  std::string text_recipe;
  std::string detector;
  std::map<std::string, FileStamp> files;  ///< By their paths in the pack.

  [[nodiscard]] FileStamp stamp_of(const std::string& path) const {
    const auto found = files.find(path);
    return found == files.end() ? FileStamp{} : found->second;
  }
};

bool lacks_tiles(const Context& context, const Page& page, const Wanted& wanted) {
  if (page.tiles.path.empty()) return wanted.has_room;
  const FileStamp file = wanted.stamp_of(page.tiles.path);
  return file.size != page.tiles.bytes || file.changed_ns != page.tiles.changed_ns ||
         (context.settings.packs.tiles && page.tiles.recipe != store::recipe_of(context.settings));
}

bool lacks_text(const Page& page, const Wanted& wanted) {
  return std::ranges::any_of(
      std::array{&page.text.file, &page.text.original}, [&](const store::StoredFile* file) {
        return !file->path.empty() && wanted.stamp_of(file->path).size != file->bytes;
      });
}

bool is_outdated(const Context& context, const Page& page, store::JobType step,
                 const Wanted& wanted) {
  if (step == store::JobType::text) {
    return (!page.text.recipe.empty() && page.text.recipe != wanted.text_recipe) ||
           lacks_text(page, wanted);
  }
  if (page.work(step).progress != Progress::done) return false;
  return step == store::JobType::tiles ? lacks_tiles(context, page, wanted)
                                       : page.pictures.detector != wanted.detector;
}

void check_step(const Context& context, const std::vector<Page>& pages, store::JobType step,
                const Wanted& wanted, Revival revival) {
  store::QueuePages work{pages.front().book_id, {}, step};
  for (const Page& page : pages) {
    const Progress progress = page.work(step).progress;
    bool is_due = revival.crashed && progress == Progress::failed;
    if (progress != Progress::pending) {
      is_due = is_due || is_outdated(context, page, step, wanted);
    } else {
      is_due = context.catalogue->read([&](const Snapshot& now) {
        const store::Work current = store::find_page(now, page.id).value_or(page).work(step);
        const auto task = store::find_task(now, current.task);
        return current.progress == Progress::pending &&
               (!task || (revival.cancelled && task->state == store::TaskState::cancelled));
      });
    }
    if (is_due) work.page_ids.push_back(page.id);
  }
  if (!work.page_ids.empty()) context.catalogue->apply({work});
}

/// Release 0.1.0 did not write a book's restriction into its manifest.
bool lacks_access(const Context& context, const std::string& id) {
  const bool is_open = context.catalogue->read([&](const Snapshot& now) {
    return store::find_book(now, id).value_or(store::Book{}).source.description.is_open();
  });
  return !is_open && !contains(store::manifest_text(context.state, id), R"("access": ")");
}

void check_pack(const Context& context, const std::string& id, const std::string& detector,
                Revival revival) {
  Wanted wanted{.detector = detector};
  const std::vector<Page> pages = context.catalogue->read([&](const Snapshot& now) {
    wanted.has_room = context.has_room_for_tiles(store::catalogue_state_of(now));
    return store::pages_of(now, id);
  });
  for (const std::string folder : {"tiles", "ocr"}) {
    for (const auto& [path, stamp] : store::files::files_in(context.state.pack(id) / folder))
      wanted.files[folder + '/' + path.filename().string()] = stamp;
  }
  if (context.runs(store::JobType::text) && !pages.empty())
    wanted.text_recipe = follow_settings(context, id).key();
  if (context.segments) check_segmentation(context, id, revival.crashed);
  for (const store::JobType step : context.steps) {
    if (context.is_on(step) && !pages.empty()) check_step(context, pages, step, wanted, revival);
  }
  describe_where_due(context, id);
  context.search->update_book(id);
  const auto seal = context.catalogue->read([&](const Snapshot& snapshot) {
    return store::is_unsealed(snapshot, id) ? std::nullopt : store::seal_of(snapshot, id);
  });
  if (seal && !store::fault_of(context.state.manifest(id), seal->manifest_sha256).empty()) {
    context.catalogue->apply({store::UnsealPack{id}});
  } else if (seal && (!seal->unneeded.empty() || lacks_access(context, id))) {
    store::seal_pack(*context.catalogue, context.state, id, store::recipe_of(context.settings));
  }
}

}  // namespace

store::TextRecipe follow_settings(const Context& context, const std::string& book_id) {
  const auto versions = [&] {
    return context.catalogue->read(
        [&](const Snapshot& now) { return store::versions_of(now, book_id); });
  };
  const store::FollowRecipe change{
      book_id, text_recipe(context.settings, context.catalogue->read([&](const Snapshot& now) {
        return store::find_book(now, book_id).value_or(store::Book{}).source.description;
      }))};
  if (const store::PackVersions before = versions();
      before.followed != change.recipe || before.at(before.active).text.sources.empty())
    context.catalogue->apply({change});
  const store::PackVersions now = versions();
  return now.at(now.active).text;
}

void check_packs(const Context& context, const std::string& detector, Revival revival) {
  const auto lock = NamedLock::take(context.state.locks(), "scan");
  const std::vector<std::string> ids = book_ids(context);
  for (const std::string& id : context.catalogue->read(
           [](const Snapshot& now) { return store::catalogue_state_of(now).switched_books; }))
    context.search->follow_switch(id);
  drop_tiles(context, ids);
  for (const std::string& id : ids) {
    Lane::checkpoint();
    check_pack(context, id, detector, revival);
  }
  context.catalogue->apply({store::PruneJobs{done_jobs_kept}});
}

std::string seal_if_idle(const Context& context, const std::string& book_id) {
  const bool is_due = context.catalogue->read([&](const Snapshot& snapshot) {
    // Text that has not begun may be days away.
    const auto is_under_way = [&](const store::Job& job) {
      return context.runs(job.type) && (job.type == store::JobType::tiles || job.started_at != 0);
    };
    const auto due_at = store::seal_due_at(snapshot, book_id);
    return due_at && (!context.gathers_edits || *due_at <= now()) &&
           std::ranges::none_of(store::open_jobs_of(snapshot, book_id), is_under_way);
  });
  try {
    if (!is_due) return "";
    // Whoever has recorded a task may have died before it came to this.
    describe_where_due(context, book_id);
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
           [](const Snapshot& snapshot) { return store::unsealed_books(snapshot); })) {
    Lane::checkpoint();
    if (std::string cause = seal_if_idle(context, id); !cause.empty()) {
      problems.push_back({"packs/" + id, std::move(cause)});
    }
  }
  return problems;
}

}  // namespace platen::indexer
