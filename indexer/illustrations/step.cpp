#include "indexer/illustrations/step.hpp"

#include <algorithm>

#include "indexer/illustrations/builtin/appraisal.hpp"
#include "indexer/illustrations/describe.hpp"
#include "indexer/illustrations/detection.hpp"
#include "store/illustrations/single_object.hpp"
#include "store/illustrations/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/file.hpp"

namespace platen::indexer {
namespace {

/// Part of the recipe. It changes whenever the code's findings do.
constexpr std::string_view detection_method = "1";

std::string weights_in(const std::string& file) {
  if (file.empty()) return std::string(builtin_weights());
  if (!FileStamp::of(file))
    fail(Fault::bad_setting, "illustrations.weights: there is no file {}", file);
  return read_file(file);
}

/// Inside the margins, where a scanner's bed and the binding do not count.
void measure_ink(const imaging::GreyImage& page, store::FinishDetection& change) {
  const Rect inside = PageBox{0.1, 0.08, 0.8, 0.84}.on(page.size);
  std::vector<float> values = page.part(inside, inside.size()).values;
  const auto middle = values.begin() + (std::ssize(values) / 2);
  std::ranges::nth_element(values, middle);
  change.paper = static_cast<int>(255 * *middle);
  const auto dark = std::ranges::count_if(
      values, [&](float value) { return value < 0.75F * *middle || value < 0.3F; });
  change.ink = static_cast<int>(10'000 * dark / std::ssize(values));
}

/// A single object is taken whole, so the detector's weights do not shape its result.
std::string recipe_for(const Context& context, const std::string& book_id,
                       const std::string& usual) {
  const bool is_object = context.catalogue->read(
      [&](const store::Snapshot& now) { return store::is_single_object(now, book_id); });
  return is_object ? std::string(store::single_object_detector) : usual;
}

class IllustrationsStep final : public Step {
 public:
  IllustrationsStep()
      : Step({.id = store::illustrations_step,
              .name = "illustrations",
              .runs_on_request_when_off = true,
              .job_type = "batch_extract_images",
              .model = store::builtin_model}) {}

  [[nodiscard]] bool is_on(const Settings& settings) const override {
    return settings.illustrations.detect;
  }

  [[nodiscard]] std::string recipe(const Settings& settings) const override {
    const std::string weights = weights_in(settings.illustrations.weights);
    if (!settings.illustrations.weights.empty()) std::ignore = Network(weights);
    return sha256_hex(std::string(detection_method) + weights).substr(0, 8);
  }

  void prepare(const Context& context, const store::Job* /*job*/,
               Assignment& assignment) const override {
    assignment.extra = context.settings.illustrations.weights;
    assignment.recipe = recipe_for(context, assignment.book_id, assignment.recipe);
  }

  [[nodiscard]] StepOutcome run(const Assignment& assignment, WorkerTools& tools) const override {
    store::FinishDetection change{assignment.task.key, std::string(model), assignment.recipe};
    const auto detect = [&](const imaging::Master& image, const imaging::RenderOptions& options) {
      if (assignment.recipe == store::single_object_detector)
        return std::vector{store::single_object_finding()};
      const Network& network = tools.keep<Network>("detector", assignment.recipe, [&] {
        return std::make_unique<Network>(weights_in(assignment.extra));
      });
      const Size size = image.size();
      const auto page = imaging::GreyImage::of(image, Rect::of(size), working_size(size), options);
      measure_ink(page, change);
      std::vector<store::Finding> findings;
      for (const Region& region : regions_in(network, page))
        findings.push_back(appraise(region, page));
      return findings;
    };
    change.findings = findings_on(assignment.page, tools, detect);
    return {{std::move(change)}};
  }

  [[nodiscard]] std::string hash_of_result(const store::Snapshot& now,
                                           const std::string& /*book_id*/,
                                           const store::Page* page) const override {
    std::string boxes;
    for (const store::Illustration& record : store::illustrations_of(now, page->id).all) {
      const auto [x, y, width, height] = record.shown.box;
      if (record.is_listed())
        boxes += fmt::format("{} {} {} {} {};", record.id, x, y, width, height);
    }
    return boxes;
  }

  [[nodiscard]] std::vector<std::string> stale_subjects(const Context& context,
                                                        const StaleSearch& search) const override {
    const std::string wanted = recipe_for(context, search.book_id, search.recipe);
    std::vector<std::string> stale;
    for (const store::Page& page : search.pages) {
      if (page.work(id).progress == store::Progress::done && page.pictures.detector != wanted)
        stale.push_back(page.id);
    }
    return stale;
  }

  void after_task(const Context& context, const std::string& page_id) const override {
    describe_illustrations(context, page_id);
  }

  void repair_book(const Context& context, const std::string& book_id) const override {
    describe_where_due(context, book_id);
  }

  [[nodiscard]] std::optional<std::int64_t> found_in(const store::Tally& tally) const override {
    return tally.illustrations;
  }
};

}  // namespace

const Step* illustrations_step() {
  static const IllustrationsStep step;
  return &step;
}

}  // namespace platen::indexer
