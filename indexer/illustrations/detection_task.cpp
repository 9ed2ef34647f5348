#include "indexer/illustrations/detection_task.hpp"

#include <algorithm>

#include "indexer/illustrations/builtin/appraisal.hpp"
#include "indexer/vision/models.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/file.hpp"

namespace platen::indexer {
namespace {

/// Part of the version. It changes whenever the code's findings do.
constexpr std::string_view method = "1";
constexpr std::size_t cached_block_bytes = 64 << 20;

std::string weights_in(const std::string& file) {
  if (file.empty()) return std::string(builtin_weights());
  if (!FileStamp::of(file))
    fail(Fault::bad_setting, "illustrations.weights: there is no file {}", file);
  return read_file(file);
}

PageJpeg jpeg_for(const Endpoint& endpoint, const imaging::Master& image,
                  const imaging::RenderOptions& options) {
  const Size whole = image.size();
  const Size size = size_to_send(endpoint, whole);
  const Spool jpeg = imaging::render(image, {Rect::of(whole), size}, options);
  return {jpeg.read(0, jpeg.size()), size};
}

/// Inside the margins, where a scanner's bed and the binding do not count.
void measure_ink(const imaging::GreyImage& page, DetectionResult& result) {
  const Rect inside = PageBox{0.1, 0.08, 0.8, 0.84}.on(page.size);
  std::vector<float> values = page.part(inside, inside.size()).values;
  const auto middle = values.begin() + (std::ssize(values) / 2);
  std::ranges::nth_element(values, middle);
  result.paper = static_cast<int>(255 * *middle);
  const auto dark = std::ranges::count_if(
      values, [&](float value) { return value < 0.75F * *middle || value < 0.3F; });
  result.ink = static_cast<int>(10'000 * dark / std::ssize(values));
}

}  // namespace

std::string detector_version(const std::string& weights) {
  const std::string file = weights_in(weights);
  if (!weights.empty()) std::ignore = Network(file);
  return sha256_hex(std::string(method) + file).substr(0, 8);
}

DetectionResult Detector::run(const DetectionTask& task) {
  const store::Scan& scan = task.page.leaf.scan;
  DetectionResult result;
  if (task.endpoint) result.refusal = QuotaFile(state_, *task.endpoint).reason_to_stop();
  if (!result.refusal.empty()) return result;
  sources_->use(scan.source, scan.stamp, [&](const store::LocatedPage& place) {
    auto opened = opener_->open(place, opener_->bytes_of(place));
    imaging::PixelCaches caches(state_.scratch(), cached_block_bytes, SIZE_MAX);
    result = run_on(task, {std::move(opened.bytes), std::move(opened.image), "", caches});
  });
  return result;
}

DetectionResult Detector::run_on(const DetectionTask& task, const imaging::Master& image) {
  const imaging::RenderOptions options{.scratch_folder = state_.scratch()};
  DetectionResult result;
  if (task.endpoint) {
    try {
      result.findings = ask_model(*task.endpoint, QuotaFile(state_, *task.endpoint),
                                  jpeg_for(*task.endpoint, image, options));
    } catch (const Refusal& refusal) {
      result.refusal = refusal.what();
    }
  } else {
    if (!network_) network_.emplace(weights_in(task.weights));
    const auto page =
        imaging::GreyImage::of(image, Rect::of(image.size()), working_size(image.size()), options);
    measure_ink(page, result);
    for (const Region& region : regions_in(*network_, page))
      result.findings.push_back(appraise(region, page));
  }
  for (store::Finding& finding : result.findings)
    finding.look = imaging::look_of(image, finding.box.on(image.size()), options);
  return result;
}

}  // namespace platen::indexer
