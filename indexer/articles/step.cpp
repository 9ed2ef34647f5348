#include "indexer/articles/step.hpp"

#include "indexer/articles/segment.hpp"
#include "indexer/articles/tasks.hpp"
#include "indexer/text/step.hpp"
#include "indexer/worker/worker_tools.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/fields.hpp"
#include "store/contents/tables.hpp"
#include "store/encoding/message_fields.hpp"
#include "store/encoding/packing.hpp"
#include "store/jobs/book_queue.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/verify.hpp"
#include "store/pages/fields.hpp"
#include "store/published/page_finder.hpp"
#include "support/hash.hpp"
#include "support/io/named_lock.hpp"

namespace platen::store {
PLATEN_FIELDS(PackPicture, id, box)
}  // namespace platen::store

namespace platen::indexer {

PLATEN_FIELDS(FactsTask, pages, pictures, is_right_to_left)
PLATEN_FIELDS(SegmentTask, book_id, options, places)

namespace {

FactsTask facts_task(const Context& context, const std::string& book_id) {
  return context.catalogue->read(
      [&](const store::Snapshot& now) { return FactsTask::of(now, book_id); });
}

std::string sealed_manifest(const store::Snapshot& now, const std::string& book_id) {
  return store::seal_of(now, book_id).value_or(store::Seal{}).manifest_sha256;
}

/// Throws Fault::damaged_file if the manifest that it would read is not the one that was sealed.
SegmentTask segment_task(const Context& context, const std::string& book_id) {
  store::Contents contents;
  std::string sealed;
  context.catalogue->read([&](const store::Snapshot& now) {
    contents = store::contents_of(now, book_id);
    sealed = sealed_manifest(now, book_id);
  });
  const std::filesystem::path manifest = context.state.manifest(book_id);
  if (const std::string fault = store::fault_of(manifest, sealed); !fault.empty())
    fail(Fault::damaged_file, "{}: {}", manifest.string(), fault);
  SegmentTask task{book_id, contents.run.options};
  for (const store::ArticleStart& start : contents.starts) {
    if (!start.found.given) task.places.push_back(start.found.place);
    if (start.decided.place) task.places.push_back(*start.decided.place);
  }
  return task;
}

/// It takes two passes, since the segmentation reads the pages' facts from the sealed manifest.
class ArticlesStep final : public Step {
 public:
  ArticlesStep()
      : Step({.id = store::articles_step,
              .name = "articles",
              .scope = StepScope::book,
              .needs = {text_step()},
              .passes = 2}) {}

  [[nodiscard]] bool is_on(const Settings& settings) const override {
    return settings.articles.segment;
  }

  [[nodiscard]] std::string recipe(const Settings& /*settings*/) const override {
    return segmentation_method();
  }

  void prepare(const Context& context, const store::Job* /*job*/,
               Assignment& assignment) const override {
    assignment.extra = assignment.pass == 0
                           ? store::encode(facts_task(context, assignment.book_id))
                           : store::encode(segment_task(context, assignment.book_id));
  }

  [[nodiscard]] StepOutcome run(const Assignment& assignment, WorkerTools& tools) const override {
    if (assignment.pass == 0)
      return {{run_task(store::decode<FactsTask>(assignment.extra), tools.state())}};
    return {{run_task(store::decode<SegmentTask>(assignment.extra), tools.state())}};
  }

  [[nodiscard]] std::string hash_of_inputs(const store::Snapshot& now, const std::string& book_id,
                                           const store::Page* /*page*/) const override {
    return sealed_manifest(now, book_id);
  }

  [[nodiscard]] std::string hash_of_result(const store::Snapshot& now, const std::string& book_id,
                                           const store::Page* /*page*/) const override {
    const store::Contents contents = store::contents_of(now, book_id);
    std::string versions = contents.run.sha256;
    for (const store::ArticleStart& start : contents.starts)
      versions += fmt::format(" {}", start.revision);
    return versions;
  }

  /// A new manifest is not looked for, since sealing it has queued the book.
  [[nodiscard]] std::vector<std::string> stale_subjects(const Context& context,
                                                        const StaleSearch& search) const override {
    const store::SegmentRun last = context.catalogue->read(
        [&](const store::Snapshot& now) { return store::contents_of(now, search.book_id).run; });
    if (last.accepted_at == 0 || !last.problem.empty()) return {};
    const std::filesystem::path file =
        context.state.pack(search.book_id) / store::segmentation_path(last.options);
    const bool is_stale = last.method != search.recipe ||
                          (search.may_check_files && !store::fault_of(file, last.sha256).empty());
    return is_stale ? std::vector{search.book_id} : std::vector<std::string>{};
  }

  [[nodiscard]] StepOutcome failure(const Context& context, const Assignment& assignment,
                                    const std::string& cause) const override {
    const std::string& book_id = assignment.book_id;
    const auto failed = context.catalogue->read([&](const store::Snapshot& now) {
      return store::SegmentRun{.options = store::contents_of(now, book_id).run.options,
                               .method = assignment.recipe,
                               .manifest_sha256 = sealed_manifest(now, book_id),
                               .problem = "its articles cannot be found: " + cause};
    });
    return {{store::AcceptArticles{book_id, failed}}, failed.problem};
  }

  [[nodiscard]] std::string problem_of(const store::Snapshot& now,
                                       const std::string& book_id) const override {
    return store::contents_of(now, book_id).run.problem;
  }
};

}  // namespace

const Step* articles_step() {
  static const ArticlesStep step;
  return &step;
}

void segment_book(const Context& context, const std::string& book_id,
                  const std::optional<store::SegmentationOptions>& options) {
  store::Catalogue& catalogue = *context.catalogue;
  const std::filesystem::path locks = context.state.locks();
  const auto lock = NamedLock::take(locks, articles_step()->lock_name(book_id));
  if (!options && !catalogue.read([&](const store::Snapshot& now) {
        return store::is_book_queued(now, store::articles_step, book_id);
      }))
    return;
  const auto share_pack = [&] {
    return NamedLock::take(locks, store::pack_lock_name(book_id), NamedLock::Mode::shared);
  };
  std::optional<NamedLock> pack = share_pack();
  catalogue.apply({run_task(facts_task(context, book_id), context.state)});
  pack.reset();
  store::seal_when_free(catalogue, context.state, book_id, store::recipe_of(context.settings));
  pack = share_pack();
  SegmentTask task = segment_task(context, book_id);
  if (options) task.options = *options;
  catalogue.apply({run_task(task, context.state)});
}

}  // namespace platen::indexer
