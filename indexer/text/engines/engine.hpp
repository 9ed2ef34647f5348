#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "iiif/text/page_text.hpp"
#include "imaging/masters/master.hpp"

namespace platen::indexer {

/// What an engine is told about an image. All of it is optional.
struct OcrContext {
  std::string manifest;
  std::string canvas;
  std::optional<std::size_t> page_index;
  std::string cache_key;
  std::string language;  ///< Tesseract's codes, with "+" between them. Kraken also takes BCP 47.
  int dpi = 0;
};

struct OcrResult {
  std::string text;
  std::string engine;
  std::string engine_config;
  std::string engine_version;
  std::vector<std::string> model_ids;
  std::int64_t elapsed_ms = 0;
  std::vector<std::string> warnings;
  iiif::PageText data;  ///< In the image's pixels.
};

class OcrImage;

struct OcrRequest {
  const OcrImage* image;
  OcrContext context;
};

/// Gets the place of a request, and its result or the cause of its failure.
using TakeResult = std::function<void(std::size_t, OcrResult, const std::string& error)>;

/// Reads the text in images, and modernises none of it. For one thread. What the machine lacks
/// throws Fault::system, and says how to install it.
class OcrEngine {
 public:
  virtual ~OcrEngine() = default;

  /// A hash of all that affects the result for this context, the models included, and of nothing
  /// else.
  virtual std::string config_for(const OcrContext& context) = 0;
  virtual OcrResult recognise(const imaging::Master& image, const OcrContext& context) = 0;

  [[nodiscard]] virtual std::string_view name() const = 0;
  /// How many images the engine prefers to get in one `recognise_all`.
  [[nodiscard]] virtual std::size_t batch_size() const { return 1; }
  /// Each result is given as it comes. One image's failure does not stop the others.
  virtual void recognise_all(std::span<const OcrRequest> requests, const TakeResult& take);
};

std::unique_ptr<OcrEngine> make_tesseract(std::filesystem::path scratch_folder);

}  // namespace platen::indexer
