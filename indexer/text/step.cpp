#include "indexer/text/step.hpp"

#include <algorithm>

#include "indexer/illustrations/describe.hpp"
#include "indexer/step/pack_folder.hpp"
#include "indexer/text/text_task.hpp"
#include "store/books/tables.hpp"
#include "store/encoding/message_fields.hpp"
#include "store/encoding/packing.hpp"
#include "store/pages/fields.hpp"
#include "store/pages/tables.hpp"
#include "store/published/text.hpp"
#include "store/versions/fields.hpp"
#include "store/versions/tables.hpp"

namespace platen::indexer {

// NOLINTNEXTLINE(misc-use-anonymous-namespace): it is found through the namespace of its record.
static void each_field(Is<TextOptions> auto& record, const auto& visit) {
  visit("recipe", record.recipe);
  visit("other_sources", record.other_sources);
}

PLATEN_FIELDS(TextTask, page, options)
PLATEN_FIELDS(TextResult, text, problem, is_damage)

namespace {

store::PackVersions versions_now(const Context& context, const std::string& book_id) {
  return context.catalogue->read(
      [&](const store::Snapshot& now) { return store::versions_of(now, book_id); });
}

/// The recipe that the book's text is read by: that of its active version.
TextRecipe active_recipe(const Context& context, const std::string& book_id) {
  const store::PackVersions versions = versions_now(context, book_id);
  return versions.at(versions.active).text;
}

/// Has the book's versions follow a change of text.sources or of the book's language.
void follow_settings(const Context& context, const std::string& book_id) {
  const store::Description about = context.catalogue->read([&](const store::Snapshot& now) {
    return store::find_book(now, book_id).value_or(store::Book{}).source.description;
  });
  const store::FollowRecipe change{book_id, text_recipe(context.settings, about)};
  const store::PackVersions before = versions_now(context, book_id);
  if (before.followed != change.recipe || before.at(before.active).text.sources.empty())
    context.catalogue->apply({change});
}

class TextStep final : public Step {
 public:
  TextStep() : Step({.id = store::text_step, .name = "text"}) {}

  [[nodiscard]] bool is_on(const Settings& settings) const override {
    return !settings.text.sources.empty();
  }

  /// That of a book which states no language. Each book's own is kept with its versions.
  [[nodiscard]] std::string recipe(const Settings& settings) const override {
    return text_recipe(settings, {}).key();
  }

  void prepare(const Context& context, const store::Job* job,
               Assignment& assignment) const override {
    if (job->started_at == 0) follow_settings(context, assignment.book_id);
    const std::vector<store::Page> first_pages =
        context.catalogue->read([&](const store::Snapshot& now) {
          return store::pages_of(now, assignment.book_id, TextOptions::sample_size);
        });
    assignment.extra =
        store::encode(TextOptions::of(active_recipe(context, assignment.book_id), first_pages));
  }

  [[nodiscard]] StepOutcome run(const Assignment& assignment, WorkerTools& tools) const override {
    const TextResult result =
        run_task(TextTask{assignment.page, store::decode<TextOptions>(assignment.extra)}, tools);
    return {{store::FinishText{assignment.task.key, result.text, result.problem, result.is_damage}},
            result.problem};
  }

  [[nodiscard]] std::string hash_of_result(const store::Snapshot& /*now*/,
                                           const std::string& /*book_id*/,
                                           const store::Page* page) const override {
    return store::published_text_key(*page);
  }

  [[nodiscard]] std::vector<std::string> stale_subjects(const Context& context,
                                                        const StaleSearch& search) const override {
    const PackFolder folder(context.state.pack(search.book_id), "ocr");
    follow_settings(context, search.book_id);
    const std::string wanted = active_recipe(context, search.book_id).key();
    const auto is_lost = [&](const store::StoredFile& file) {
      return !file.path.empty() && folder.stamp_of(file.path).size != file.bytes;
    };
    std::vector<std::string> stale;
    for (const store::Page& page : search.pages) {
      const store::StoredText& text = page.text;
      if ((!text.recipe.empty() && text.recipe != wanted) || is_lost(text.file) ||
          is_lost(text.original))
        stale.push_back(page.id);
    }
    return stale;
  }

  void after_task(const Context& context, const std::string& page_id) const override {
    // On a cluster's node, whatever follows the stream of changes updates the search index.
    if (context.replica == nullptr) context.search->update_page(page_id);
    describe_illustrations(context, page_id);
  }

  [[nodiscard]] std::optional<std::int64_t> found_in(const store::Tally& tally) const override {
    return tally.with_text;
  }
};

}  // namespace

const Step* text_step() {
  static const TextStep step;
  return &step;
}

}  // namespace platen::indexer

namespace platen::store {

PLATEN_ENCODED(indexer::TextTask);
PLATEN_ENCODED(indexer::TextResult);

}  // namespace platen::store
