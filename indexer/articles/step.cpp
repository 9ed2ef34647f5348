#include "indexer/articles/step.hpp"

#include <algorithm>

#include "indexer/articles/segment.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/verify.hpp"
#include "store/published/page_finder.hpp"
#include "support/concurrency/lane.hpp"
#include "support/io/named_lock.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

using store::Snapshot;

template <class Result, class Task>
Result perform(const Context& context, const Task& task, Worker* worker) {
  if (!worker) return run_task(task, context.state);
  return worker->run<Result>({task}, context.settings.index.task_timeout_seconds * one_second);
}

NamedLock share_pack(const Context& context, const std::string& book_id) {
  return NamedLock::take(context.state.locks(), store::pack_lock_name(book_id),
                         NamedLock::Mode::shared);
}

void propose(const Context& context, const std::string& book_id, Worker* worker) {
  const NamedLock lock = share_pack(context, book_id);
  const FactsTask task =
      context.catalogue->read([&](const Snapshot& now) { return FactsTask::of(now, book_id); });
  context.catalogue->apply({perform<store::ProposeFacts>(context, task, worker)});
}

/// The segmentation reads the facts from the manifest. False if that cannot be written now.
bool seal(const Context& context, const std::string& book_id, bool waits) {
  const store::TileRecipe recipe = store::recipe_of(context.settings);
  if (waits) store::seal_when_free(*context.catalogue, context.state, book_id, recipe);
  return waits || !context.catalogue->read([&](const Snapshot& now) {
    return store::is_unsealed(now, book_id);
  }) || store::seal_pack(*context.catalogue, context.state, book_id, recipe);
}

SegmentTask task_for(const Snapshot& catalogue, const std::string& book_id) {
  const store::Contents contents = store::contents_of(catalogue, book_id);
  SegmentTask task{book_id, contents.run.options};
  for (const store::Mark& mark : contents.marks) {
    task.places.push_back(mark.found.place);
    if (mark.decided.place) task.places.push_back(*mark.decided.place);
  }
  return task;
}

}  // namespace

std::vector<std::string> books_to_segment(const Context& context) {
  if (!context.segments || !context.settings.articles.segment) return {};
  std::vector<std::string> ids;
  context.catalogue->read([&](const Snapshot& now) {
    store::each_unsegmented(now, [&](const std::string& id) {
      const bool is_busy =
          store::is_unsealed(now, id) ||
          std::ranges::any_of(store::open_jobs_of(now, id),
                              [&](const store::Job& job) { return context.runs(job.type); });
      if (!is_busy) ids.push_back(id);
      return ids.size() <= context.workers();
    });
  });
  return ids;
}

bool segment_book(const Context& context, const std::string& book_id, Worker* worker,
                  const std::optional<store::Segmenting>& options) {
  store::Catalogue& catalogue = *context.catalogue;
  const std::string name = "articles " + book_id;
  const auto lock = worker ? NamedLock::try_take(context.state.locks(), name)
                           : NamedLock::take(context.state.locks(), name);
  if (!lock) return false;
  if (!options &&
      !catalogue.read([&](const Snapshot& now) { return store::is_unsegmented(now, book_id); }))
    return true;
  SegmentTask task = catalogue.read([&](const Snapshot& now) { return task_for(now, book_id); });
  if (options) task.options = *options;
  try {
    propose(context, book_id, worker);
    if (!seal(context, book_id, worker == nullptr)) return false;
    const NamedLock pack = share_pack(context, book_id);
    const std::string sealed = catalogue.read([&](const Snapshot& now) {
      return store::seal_of(now, book_id).value_or(store::Seal{}).manifest_sha256;
    });
    if (const std::string fault = store::fault_of(context.state.manifest(book_id), sealed);
        !fault.empty())
      fail(Fault::bad_master, "{}: {}", context.state.manifest(book_id).string(), fault);
    catalogue.apply({perform<store::AcceptArticles>(context, task, worker)});
  } catch (const Error& error) {
    Lane::checkpoint();
    if (error.fault() == Fault::disk_full || is_passing(error) || !worker) throw;
    std::string cause = error.what();
    if (cause.starts_with(context.state.packs().native())) cause = context.state.short_name(cause);
    log::warning(fmt::format("the articles of book {} cannot be found: {}", book_id, cause));
    catalogue.apply({store::AcceptArticles{
        book_id, catalogue.read([&](const Snapshot& now) {
          return store::SegmentRun{
              .options = task.options,
              .method = segmentation_method(),
              .manifest_sha256 =
                  store::seal_of(now, book_id).value_or(store::Seal{}).manifest_sha256,
              .problem = "its articles cannot be found: " + cause};
        })}});
  }
  return true;
}

void check_segmentation(const Context& context, const std::string& book_id, bool retries) {
  const store::SegmentRun run = context.catalogue->read(
      [&](const Snapshot& now) { return store::contents_of(now, book_id).run; });
  if (run.accepted_at == 0) return;
  const bool is_due = run.problem.empty()
                          ? run.method != segmentation_method() ||
                                !store::fault_of(context.state.pack(book_id) /
                                                     store::segmentation_path(run.options),
                                                 run.sha256)
                                     .empty()
                          : retries;
  if (is_due) context.catalogue->apply({store::RequestArticles{book_id}});
}

}  // namespace platen::indexer
