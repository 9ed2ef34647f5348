#include "indexer/text/engines/kraken.hpp"

#include <algorithm>
#include <deque>
#include <thread>

#include <unicode/locid.h>
#include <unicode/uchar.h>
#include <unicode/uscript.h>

#include "imaging/render.hpp"
#include "indexer/text/engines/ocr_image.hpp"
#include "indexer/text/formats/formats.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/text/strings.hpp"
#include "support/time.hpp"

namespace platen::indexer {
namespace {

namespace fs = std::filesystem;

/// Starting takes about as long as one page.
constexpr std::size_t pages_a_start = 32;
constexpr Moment page_timeout = 900 * one_second;

/// An ISO 15924 code, for a BCP 47 tag or Tesseract's code. Empty if unknown.
std::string script_of(const std::string& language) {
  const std::string first(split(language, '+').front());
  if (first == "frk") return "Latf";
  if (first == "grc") return "Grek";  // ICU would say Cypriot.
  UErrorCode status = U_ZERO_ERROR;
  icu::Locale locale = icu::Locale::createCanonical(first.c_str());
  if (first.empty() || first.size() > 12) return "";
  locale.canonicalize(status);
  locale.addLikelySubtags(status);
  return U_FAILURE(status) != 0 ? "" : locale.getScript();
}

bool is_right_to_left(const std::string& script) {
  const int code = u_getPropertyValueEnum(UCHAR_SCRIPT, script.c_str());
  return uscript_isRightToLeft(static_cast<UScriptCode>(code)) != 0;
}

const char* direction_of(const OcrContext& context) {
  return is_right_to_left(script_of(context.language)) ? "horizontal-rl" : "horizontal-lr";
}

bool may_have_right_to_left_text(const OcrContext& context) {
  return std::ranges::any_of(split(context.language, '+'), [](std::string_view language) {
    const std::string script = script_of(std::string(language));
    return script.empty() || is_right_to_left(script);
  });
}

class Kraken final : public OcrEngine {
 public:
  Kraken(std::shared_ptr<const KrakenSetup> setup, const fs::path& scratch_folder)
      : setup_(std::move(setup)), folder_(scratch_folder / random_hex(8)) {}

  [[nodiscard]] std::string_view name() const override { return "kraken"; }
  [[nodiscard]] std::size_t batch_size() const override { return pages_a_start; }

  std::string config_for(const OcrContext& context) override {
    // The order of letters counts only where it can differ, so that no other book is read again.
    return sha256_hex(fmt::format("kraken {}, baselines, {}, {}, {}{}", setup_->version(),
                                  direction_of(context), setup_->with_data(),
                                  model_for(context).sha256,
                                  may_have_right_to_left_text(context) ? ", logical order" : ""));
  }

  OcrResult recognise(const imaging::Master& image, const OcrContext& context) override {
    OcrResult found;
    run({stage(image, 0)}, context, [&](std::size_t, OcrResult result, const std::string& error) {
      if (!error.empty()) throw Error(Fault::system, error);
      found = std::move(result);
    });
    return found;
  }

  void recognise_all(std::span<const OcrRequest> requests, const TakeResult& take) override {
    std::map<std::string, std::deque<Staged>> by_config;
    for (std::size_t place = 0; place < requests.size(); ++place) {
      std::string cause;
      try {
        requests[place].image->open([&](const imaging::Master& image) {
          const Staged staged = stage(image, place);
          by_config[config_for(requests[place].context)].push_back(staged);
        });
      } catch (const std::exception& error) {
        cause = error.what();
      }
      if (!cause.empty()) take(place, {}, cause);
    }
    for (auto& [config, pages] : by_config) run(pages, requests[pages.front().place].context, take);
    fs::remove_all(folder_);
  }

 private:
  struct Staged {
    std::size_t place;
    Size size;
  };

  [[nodiscard]] const KrakenModel& model_for(const OcrContext& context) const {
    return setup_->model_for(script_of(context.language));
  }
  [[nodiscard]] fs::path input_of(const Staged& page) const {
    return folder_ / fmt::format("{}.png", page.place);
  }
  [[nodiscard]] fs::path output_of(const Staged& page) const {
    return folder_ / fmt::format("{}.out", page.place);
  }

  /// Upright and in sRGB, whatever the format.
  [[nodiscard]] Staged stage(const imaging::Master& image, std::size_t place) const {
    const Staged page{place, image.size()};
    AtomicFile file(folder_);
    const Spool png = imaging::render(
        image, {.region = Rect::of(page.size), .size = page.size, .format = iiif::Format::png},
        {0, imaging::Blocks::discard, folder_});
    for_each_piece(png, [&](std::string_view piece) { file.append(piece); });
    file.publish(input_of(page).filename().string());
    fs::remove(output_of(page));
    return page;
  }

  [[nodiscard]] std::vector<std::string> arguments_for(const std::deque<Staged>& pages,
                                                       const OcrContext& context) const {
    std::vector<std::string> words;
    if (setup_->with_data()) words.emplace_back("-a");
    for (const Staged& page : pages)
      words.insert(words.end(), {"-i", input_of(page), output_of(page)});
    // Without --base-dir, Kraken 7 gives the letters of every line from left to right.
    words.insert(words.end(), {"segment", "-bl", "-d", direction_of(context), "ocr", "--base-dir",
                               "auto", "-m", model_for(context).file});
    return words;
  }

  OcrResult result_of(const Staged& page, const OcrContext& context) {
    const KrakenModel& model = model_for(context);
    OcrResult result{
        .engine = "kraken",
        .engine_config = config_for(context),
        .engine_version = setup_->version(),
        .model_ids = {fmt::format("{} {}", model.file.filename().string(), model.sha256)}};
    if (!model.doi.empty()) result.model_ids.push_back(model.doi);
    if (!setup_->with_data()) {
      result.text = read_file(output_of(page));
      return result;
    }
    read_alto(FileSource(output_of(page)), [&](ImportedPage imported) {
      result.data = std::move(imported.text);
      return false;
    });
    if (result.data.size.area() == 0) fail(Fault::system, "Kraken's output has no page");
    result.data.scale_to(page.size);
    result.text = result.data.plain();
    return result;
  }

  /// Gives the first page to `take`, and removes it.
  void hand_over(std::deque<Staged>& pages, const OcrContext& context, const std::string& failure,
                 const TakeResult& take) {
    const Staged page = pages.front();
    pages.pop_front();
    OcrResult result;
    std::string cause;
    try {
      if (!failure.empty() || !fs::exists(output_of(page))) {
        const std::string log = read_file(folder_ / "log");
        const std::string mark = "Failed processing " + input_of(page).string() + ':';
        const std::size_t at = log.find(mark);
        fail(Fault::system, "Kraken has failed on it{}: {}",
             failure.empty() ? "" : " (" + failure + ')',
             last_words_in(
                 at == std::string::npos
                     ? log
                     : log.substr(at + mark.size(), log.find('\n', at) - at - mark.size())));
      }
      result = result_of(page, context);
      result.elapsed_ms = now() - last_news_;
    } catch (const Error& error) {
      cause = error.what();
    }
    last_news_ = now();
    take(page.place, std::move(result), cause);
  }

  /// After a crash, the pages that are left get a new start, unless that has been in vain again and
  /// again.
  void run(std::deque<Staged> pages, const OcrContext& context, const TakeResult& take) {
    constexpr int most_vain_starts = 4;
    for (int vain_starts = 0; !pages.empty();) {
      const std::size_t before = pages.size();
      const auto process = setup_->start(arguments_for(pages, context), folder_ / "log");
      last_news_ = now();
      const auto has_output = [&](const Staged& page) { return fs::exists(output_of(page)); };
      std::string failure;
      for (bool has_ended = false; !has_ended;) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
        const bool is_late = now() - last_news_ > page_timeout;
        has_ended = is_late || process->has_ended();
        if (has_ended) failure = is_late ? "it timed out" : process->wait();
        // A file is whole once a later one has been begun.
        while (pages.size() > 1 && std::any_of(pages.begin() + 1, pages.end(), has_output))
          hand_over(pages, context, "", take);
      }
      if (!failure.empty() && pages.size() > 1 && has_output(pages.front())) {
        // Either this page or the next was under way.
        fs::remove(output_of(pages.front()));
        run({pages.front()}, context, take);
        pages.pop_front();
        continue;
      }
      vain_starts = pages.size() == before ? vain_starts + 1 : 0;
      do {
        hand_over(pages, context, failure, take);
      } while (!pages.empty() && (failure.empty() || vain_starts == most_vain_starts));
    }
  }

  std::shared_ptr<const KrakenSetup> setup_;
  fs::path folder_;
  Moment last_news_ = 0;
};

}  // namespace

std::unique_ptr<OcrEngine> make_kraken(std::shared_ptr<const KrakenSetup> setup,
                                       const fs::path& scratch_folder) {
  return std::make_unique<Kraken>(std::move(setup), scratch_folder);
}

}  // namespace platen::indexer
