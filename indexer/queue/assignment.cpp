#include "indexer/queue/assignment.hpp"

#include "indexer/queue/upkeep.hpp"
#include "store/books/tables.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/published/page_finder.hpp"
#include "store/versions/tables.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

using store::JobType;
using store::Snapshot;

Order tiles_order(const Context& context, const store::Page& page) {
  const bool replaces_tiles = context.settings.packs.tiles && !page.tiles.path.empty();
  const bool has_room = context.catalogue->read([&](const Snapshot& now) {
    return context.has_room_for_tiles(store::catalogue_state_of(now));
  });
  return {TilesTask{page, store::recipe_of(context.settings), replaces_tiles || has_room}};
}

Order text_order(const Context& context, const store::Page& page) {
  TextTask task{page};
  context.catalogue->read([&](const Snapshot& now) {
    const store::PackVersions versions = store::versions_of(now, page.book_id);
    task.recipe = versions.at(versions.active).text;
    for (const store::Page& other : store::pages_of(now, page.book_id, 3))
      task.other_sources.push_back(other.leaf.scan.source);
  });
  return {std::move(task)};
}

/// `refusal` is set if the model cannot be asked.
Order detection_order(const Context& context, const store::Page& page, const std::string& model,
                      std::string& refusal) {
  const Settings::Illustrations& settings = context.settings.illustrations;
  DetectionTask task{page, settings.weights};
  try {
    if (!model.empty()) task.endpoint = endpoint_for(model, settings);
  } catch (const Error& error) {
    refusal = error.what();
  }
  return {std::move(task)};
}

store::Change perform(const Assignment& assignment, Worker& worker) {
  const store::TaskKey key = assignment.task.key;
  const Order& order = assignment.order;
  const auto warn = [&](const std::string& cause) {
    if (!cause.empty()) log::warning(fmt::format("{}: {}", assignment.source, cause));
  };
  if (!assignment.refusal.empty()) return {store::FailTask{key, assignment.refusal}};
  if (std::holds_alternative<TilesTask>(order.task)) {
    const auto result = worker.run<TilesResult>(order, assignment.timeout);
    return {store::FinishTiles{key, result.sha256, result.tiles, assignment.most_tile_bytes}};
  }
  if (std::holds_alternative<TextTask>(order.task)) {
    const auto result = worker.run<TextResult>(order, assignment.timeout);
    warn(result.problem);
    return {store::FinishText{key, result.text, result.problem, result.is_damage}};
  }
  auto result = worker.run<DetectionResult>(order, assignment.timeout);
  warn(result.refusal);
  if (!result.refusal.empty()) return {store::FailTask{key, result.refusal}};
  return {store::FinishDetection{key, assignment.model, assignment.detector,
                                 std::move(result.findings), result.ink, result.paper}};
}

}  // namespace

std::optional<Assignment> assign(const Context& context, const store::Job& job, store::TaskKey key,
                                 const std::string& detector) {
  store::Page page;
  bool has_started = false;
  const auto task = context.catalogue->read([&](const Snapshot& now) {
    auto found = store::find_task(now, key);
    if (found) page = store::find_page(now, found->page_id).value_or(page);
    has_started = store::find_job(now, job.id).value_or(job).started_at != 0;
    return found;
  });
  if (!task || task->state != store::TaskState::queued) return std::nullopt;
  if (!has_started && job.type == JobType::text) follow_settings(context, page.book_id);
  if (!has_started) context.catalogue->apply({store::StartJob{job.id}});

  Assignment assignment{.task = *task,
                        .source = page.leaf.scan.source.text(),
                        .timeout = context.timeout_for(page),
                        .most_attempts = static_cast<int>(context.settings.index.attempts),
                        .most_tile_bytes = context.most_tile_bytes(),
                        .model = job.model.empty() ? std::string(store::builtin_model) : job.model,
                        .detector = detector,
                        .library = context.library->location(),
                        .follow_outside_links = context.settings.library.follow_outside_links,
                        .bucket = context.state.bucket()};
  if (job.type == JobType::tiles) {
    assignment.order = tiles_order(context, page);
  } else if (job.type == JobType::text) {
    assignment.order = text_order(context, page);
  } else {
    assignment.order = detection_order(context, page, job.model, assignment.refusal);
    const auto& endpoint = std::get<DetectionTask>(assignment.order.task).endpoint;
    if (endpoint) assignment.timeout += endpoint->longest_page();
  }
  return assignment;
}

Verdict carry_out(const Assignment& assignment, Worker& worker) {
  try {
    return {perform(assignment, worker)};
  } catch (const Error& error) {
    Lane::checkpoint();
    if (error.fault() != Fault::bad_master && error.fault() != Fault::system) throw;
    const std::string message = fmt::format("{}: {}", assignment.source, error.what());
    const bool has_ended = assignment.task.attempts + 1 >= assignment.most_attempts;
    if (has_ended) {
      log::warning(message);
    } else {
      log::debug(message + "; it is tried again");
    }
    return {{store::FailTask{assignment.task.key, error.what(), error.fault() == Fault::bad_master,
                             assignment.most_attempts}},
            has_ended};
  }
}

}  // namespace platen::indexer
