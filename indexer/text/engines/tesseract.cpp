#include <algorithm>
#include <map>

#include <dlfcn.h>
#include <leptonica/allheaders.h>
#include <tesseract/baseapi.h>
#include <tesseract/resultiterator.h>

#include "imaging/render.hpp"
#include "indexer/images/pix.hpp"
#include "indexer/text/engines/engine.hpp"
#include "indexer/text/engines/stray_numbers.hpp"
#include "indexer/text/engines/tesseract_languages.hpp"
#include "indexer/text/formats/page_builder.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/strings.hpp"
#include "support/time.hpp"

namespace platen::indexer {
namespace {

namespace fs = std::filesystem;

/// Part of the configuration. It changes whenever what is done to the image does.
constexpr std::string_view method = "grey, automatic layout, stray numbers";
constexpr Pixels largest_area = 80'000'000;
constexpr Pixels longest_side = 32'000;

PixPointer grey_picture(const imaging::Master& image, const fs::path& scratch_folder) {
  Size size = image.size();
  while (size.area() > largest_area || size.longer_side() > longest_side) size = size.reduced(2);
  return pix_of(*imaging::render_rows(image,
                                      {Rect::of(image.size()), size, {}, iiif::Quality::gray},
                                      {0, imaging::Blocks::discard, scratch_folder}));
}

iiif::PageText text_found_by(tesseract::TessBaseAPI& api, Size size) {
  iiif::PageText text;
  PageBuilder page([&](ImportedPage built) {
    text = std::move(built.text);
    return false;
  });
  page.start_page(static_cast<double>(size.width), static_cast<double>(size.height), "");
  const std::unique_ptr<tesseract::ResultIterator> at(api.GetIterator());
  const auto box_of = [&](tesseract::PageIteratorLevel level) {
    std::array<int, 4> box{};
    at->BoundingBox(level, box.data(), &box[1], &box[2], &box[3]);
    return box_between(box[0], box[1], box[2], box[3]);
  };
  for (bool has_more = at != nullptr; has_more; has_more = at->Next(tesseract::RIL_WORD)) {
    if (PTIsLineType(at->BlockType())) page.add_rule(box_of(tesseract::RIL_BLOCK));
    if (at->Empty(tesseract::RIL_WORD)) continue;
    if (at->IsAtBeginningOf(tesseract::RIL_PARA)) page.start_block(box_of(tesseract::RIL_PARA));
    if (at->IsAtBeginningOf(tesseract::RIL_TEXTLINE))
      page.start_line(box_of(tesseract::RIL_TEXTLINE));
    const std::unique_ptr<char[]> word(at->GetUTF8Text(tesseract::RIL_WORD));
    if (word)
      page.add_word(word.get(), box_of(tesseract::RIL_WORD),
                    confidence_of(at->Confidence(tesseract::RIL_WORD)));
  }
  page.end_page();
  text.scale_to(size);
  return text;
}

/// There is an engine for each core, and Tesseract is slower on several threads anyway.
void keep_to_this_thread() {
  if (void* function = dlsym(RTLD_DEFAULT, "omp_set_max_active_levels"))
    reinterpret_cast<void (*)(int)>(function)(0);
}

class Tesseract final : public OcrEngine {
 public:
  explicit Tesseract(fs::path scratch_folder) : scratch_folder_(std::move(scratch_folder)) {
    keep_to_this_thread();
    setMsgSeverity(L_SEVERITY_NONE);
    api_.SetVariable("debug_file", "/dev/null");
    // Without a language it only finds its folder.
    api_.Init(nullptr, "", tesseract::OEM_DEFAULT);
    models_folder_ = api_.GetDatapath();
  }

  [[nodiscard]] std::string_view name() const override { return "tesseract"; }

  std::string config_for(const OcrContext& context) override {
    std::string all = fmt::format("tesseract {}, {}, {} dpi", tesseract::TessBaseAPI::Version(),
                                  method, dpi_of(context));
    for (const std::string& model : models_for(context)) all += ", " + model;
    return sha256_hex(all);
  }

  OcrResult recognise(const imaging::Master& image, const OcrContext& context) override {
    const Moment start = now();
    OcrResult result{.engine = "tesseract",
                     .engine_config = config_for(context),
                     .engine_version = tesseract::TessBaseAPI::Version(),
                     .model_ids = models_for(context)};
    load(language_of(context));
    const PixPointer picture = grey_picture(image, scratch_folder_);
    const Size size{pixGetWidth(picture.get()), pixGetHeight(picture.get())};
    if (size != image.size()) result.warnings.emplace_back("the image was read at a smaller size");
    api_.SetImage(picture.get());
    if (dpi_of(context) > 0 && size == image.size()) api_.SetSourceResolution(dpi_of(context));
    if (api_.Recognize(nullptr) != 0) fail(Fault::system, "Tesseract has failed on it");
    result.data = text_found_by(api_, size);
    add_stray_numbers(api_, result.data);
    api_.Clear();
    result.data.scale_to(image.size());
    result.text = result.data.plain();
    result.elapsed_ms = now() - start;
    return result;
  }

 private:
  static std::string language_of(const OcrContext& context) {
    return context.language.empty() ? "eng" : context.language;
  }

  /// Cameras and converters write 72 or 96 whatever the page. Tesseract's own estimate is better.
  static int dpi_of(const OcrContext& context) {
    return context.dpi >= 150 && context.dpi <= 2400 ? context.dpi : 0;
  }

  /// Each as its code and hash.
  std::vector<std::string> models_for(const OcrContext& context) {
    const std::string language = language_of(context);
    std::vector<std::string> models;
    for (const std::string_view code : split(language, '+')) {
      const fs::path file = models_folder_ / (std::string(code) + ".traineddata");
      const bool is_code = std::ranges::all_of(
          code, [](char c) { return is_alphanumeric(c) || c == '_' || c == '-'; });
      if (!is_code || !FileStamp::of(file)) {
        const std::string package = tesseract_package(code);
        fail(Fault::system, "Tesseract lacks the language \"{}\": {}", code,
             package.empty() ? "Debian has no package for it, so name another, or put a model of "
                               "that name into Tesseract's tessdata folder"
                             : "install the package " + package);
      }
      std::string& hash = hashes_[file];
      if (hash.empty()) hash = sha256_hex(FileSource(file));
      models.push_back(fmt::format("{} {}", code, hash));
    }
    return models;
  }

  void load(const std::string& language) {
    if (language == loaded_) return;
    loaded_.clear();
    if (api_.Init(models_folder_.c_str(), language.c_str(), tesseract::OEM_DEFAULT) != 0) {
      fail(Fault::system, "Tesseract cannot load the language \"{}\"", language);
    }
    api_.SetPageSegMode(tesseract::PSM_AUTO);
    loaded_ = language;
  }

  fs::path scratch_folder_;
  tesseract::TessBaseAPI api_;
  fs::path models_folder_;
  std::string loaded_;
  std::map<fs::path, std::string> hashes_;
};

}  // namespace

std::unique_ptr<OcrEngine> make_tesseract(fs::path scratch_folder) {
  return std::make_unique<Tesseract>(std::move(scratch_folder));
}

}  // namespace platen::indexer
