#include "indexer/vision/step.hpp"

#include "indexer/illustrations/describe.hpp"
#include "indexer/illustrations/detection.hpp"
#include "indexer/illustrations/step.hpp"
#include "indexer/vision/models.hpp"
#include "store/encoding/fields.hpp"
#include "store/encoding/packing.hpp"

namespace platen::indexer {

// NOLINTNEXTLINE(misc-use-anonymous-namespace): it is found through the namespace of its record.
static void each_field(Is<Endpoint> auto& record, const auto& visit) {
  visit("service", record.service);
  visit("url", record.url);
  visit("model", record.model);
  visit("key_variable", record.key_variable);
  visit("timeout", record.timeout);
}

namespace {

struct VisionOptions {
  Endpoint endpoint;
  std::string refusal;  ///< Why the task fails without being tried; usually empty.
};

void each_field(Is<VisionOptions> auto& record, const auto& visit) {
  visit("endpoint", record.endpoint);
  visit("refusal", record.refusal);
}

PageJpeg jpeg_for(const Endpoint& endpoint, const imaging::Master& image,
                  const imaging::RenderOptions& options) {
  const Size whole = image.size();
  const Size size = size_to_send(endpoint, whole);
  const Spool jpeg = imaging::render(image, {Rect::of(whole), size}, options);
  return {jpeg.read(0, jpeg.size()), size};
}

class VisionStep final : public Step {
 public:
  VisionStep()
      : Step({.id = store::vision_step,
              .name = "vision",
              .variant_of = illustrations_step(),
              .runs_on_request_when_off = true,
              .job_type = illustrations_step()->job_type,
              .takes_model = true}) {}

  /// None, since a model's answers cost money and are never asked for again unbidden.
  [[nodiscard]] std::string recipe(const Settings& /*settings*/) const override { return ""; }

  void check_model(const std::string& wanted, const Settings& settings) const override {
    std::ignore = endpoint_for(wanted, settings.illustrations);
  }

  void prepare(const Context& context, const store::Job* job,
               Assignment& assignment) const override {
    VisionOptions options;
    try {
      options.endpoint = endpoint_for(job->model, context.settings.illustrations);
      assignment.timeout += options.endpoint.longest_page();
    } catch (const Error& error) {
      options.refusal = error.what();
    }
    assignment.extra = store::encode(options);
  }

  [[nodiscard]] StepOutcome run(const Assignment& assignment, WorkerTools& tools) const override {
    const auto options = store::decode<VisionOptions>(assignment.extra);
    if (!options.refusal.empty()) return {{store::FailTask{assignment.task.key, options.refusal}}};
    const Endpoint& endpoint = options.endpoint;
    const QuotaFile quota(tools.state(), endpoint);
    const auto ask = [&](const imaging::Master& image, const imaging::RenderOptions& rendering) {
      return ask_model(endpoint, quota, jpeg_for(endpoint, image, rendering));
    };
    try {
      if (const std::string reason = quota.reason_to_stop(); !reason.empty()) throw Refusal(reason);
      return {{store::FinishDetection{.task = assignment.task.key,
                                      .model = endpoint.service,
                                      .findings = findings_on(assignment.page, tools, ask)}}};
    } catch (const Refusal& refusal) {
      return {{store::FailTask{assignment.task.key, refusal.what()}}, refusal.what()};
    }
  }

  void after_task(const Context& context, const std::string& page_id) const override {
    describe_illustrations(context, page_id);
  }
};

}  // namespace

const Step* vision_step() {
  static const VisionStep step;
  return &step;
}

}  // namespace platen::indexer
