#include "indexer/corpus/corpus_run.hpp"

#include <future>

#include "indexer/remote/canvas_picture.hpp"
#include "indexer/text/engines/ocr_image.hpp"
#include "support/concurrency/bounded_queue.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t most_problems = 100;
constexpr std::size_t fewest_downloads = 4;

struct PageWork {
  PageRecord record;
  OcrContext context;
  iiif::RemoteCanvas canvas;
  PictureOptions picture;
  std::shared_ptr<OcrImage> downloaded;
};

/// An image that is alone on its canvas is read best without a margin and in its own proportions.
iiif::RemoteCanvas for_reading(iiif::RemoteCanvas canvas) {
  if (canvas.images.size() > 1) return canvas;
  canvas.size = {};
  canvas.images.front().placement = {};
  return canvas;
}

class Run {
 public:
  Run(const CorpusOptions& options, Fetcher& fetcher, PageLog& log)
      : options_(&options),
        fetcher_(&fetcher),
        log_(&log),
        engine_(options.make_engine()),
        to_download_(4 * fewest_downloads),
        to_read_(options.jobs * (engine_->batch_size() + 1)) {
    each_corpus_row(options.corpus, [&](const CorpusRow&) { return ++tally_.rows > 0; });
  }

  CorpusTally carry_out(const std::function<void(const CorpusTally&)>& show) {
    auto planner = start(1, &Run::plan);
    auto downloaders = start(std::max(options_->jobs, fewest_downloads), &Run::download);
    auto readers = start(options_->jobs, &Run::read);
    const auto wait_for = [&](const std::vector<std::future<void>>& threads) {
      for (const auto& thread : threads) {
        while (thread.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready)
          show(tally());
      }
    };
    wait_for(planner);
    to_download_.close();
    wait_for(downloaders);
    to_read_.close();
    wait_for(readers);
    for (auto* threads : {&planner, &downloaders, &readers}) {
      for (auto& thread : *threads) thread.get();
    }
    show(tally_);
    return tally_;
  }

 private:
  /// What one of them throws stops all.
  std::vector<std::future<void>> start(std::size_t count, void (Run::*work)()) {
    std::vector<std::future<void>> threads(count);
    for (auto& thread : threads) {
      thread = std::async(std::launch::async, [this, work] {
        try {
          (this->*work)();
        } catch (...) {
          is_stopping_ = true;
          to_download_.close();
          to_read_.close();
          throw;
        }
      });
    }
    return threads;
  }

  CorpusTally tally() {
    const std::scoped_lock lock(mutex_);
    return tally_;
  }

  void count(std::int64_t CorpusTally::* figure) {
    const std::scoped_lock lock(mutex_);
    ++(tally_.*figure);
  }

  void report(store::Problem problem) {
    const std::scoped_lock lock(mutex_);
    if (std::cmp_less_equal(++tally_.problem_count, most_problems))
      tally_.problems.push_back(std::move(problem));
  }

  void finish(const PageRecord& record) {
    log_->append(record, options_->with_data);
    count(record.error.empty() ? &CorpusTally::done : &CorpusTally::failed);
    if (!record.result.warnings.empty()) count(&CorpusTally::warned);
    if (!record.error.empty())
      report({fmt::format("{}, page {}", record.row.manifest_url, record.page_index + 1),
              record.error});
  }

  void plan() {
    bool goes_on = true;
    each_corpus_row(options_->corpus, [&](const CorpusRow& row) {
      count(&CorpusTally::rows_begun);
      const auto complain = [&](const store::Problem& problem) {
        report({fmt::format("row {}{}{}", row.number, problem.source.empty() ? "" : ", ",
                            problem.source),
                problem.cause});
      };
      if (row.manifest_url.empty()) {
        complain({"", "it has no manifest_url"});
        return true;
      }
      // A path is relative to the table, or else to where the command is run.
      std::error_code ignored;
      const bool is_beside =
          std::filesystem::exists(options_->corpus.parent_path() / row.manifest_url, ignored);
      const auto visit = [&](const FetchedDocument& manifest) {
        try {
          goes_on = plan_manifest(row, manifest);
        } catch (const Error& error) {
          if (error.fault() != Fault::bad_setting) throw;
          complain({manifest.name, error.what()});
        }
        return goes_on;
      };
      fetcher_->each_manifest(row.manifest_url, is_beside ? options_->corpus.string() : "", visit,
                              complain);
      return goes_on && !is_stopping_;
    });
  }

  /// False when there are enough pages.
  bool plan_manifest(CorpusRow row, const FetchedDocument& manifest) {
    row.manifest_url = manifest.name;
    OcrContext context{.manifest = manifest.name, .language = options_->language};
    const auto languages = iiif::metadata_of(manifest.document, {"language"});
    if (context.language.empty() && !languages.empty()) context.language = languages.front();
    const std::string config = sha256_hex(
        fmt::format("{} {} {}", engine_->config_for(context), options_->size, options_->with_data));
    if (manifest.document.canvases.empty()) fail(Fault::bad_setting, "it has no canvases");
    count(&CorpusTally::manifests);
    for (std::size_t index = 0; index < manifest.document.canvases.size() && !is_stopping_;
         ++index) {
      const iiif::RemoteCanvas& canvas = manifest.document.canvases[index];
      context.canvas =
          canvas.id.empty()
              ? fmt::format("{}#{}", is_web_url(manifest.place) ? manifest.name : manifest.place,
                            index)
              : canvas.id;
      context.page_index = index;
      PageRecord record{row, context.canvas, index, canvas.label};
      record.result = {.engine = std::string(engine_->name()), .engine_config = config};
      if (!log_->claim(record)) {
        count(&CorpusTally::earlier);
        continue;
      }
      if (const std::scoped_lock lock(mutex_); tally_.queued == options_->most_pages) {
        tally_.is_cut_short = true;
        return false;
      }
      count(&CorpusTally::queued);
      if (canvas.images.empty()) {
        record.result.warnings.emplace_back("the canvas has no image");
        finish(record);
      } else {
        record.image_url = canvas.images.front().url(options_->size);
        to_download_.put({std::move(record),
                          context,
                          for_reading(canvas),
                          {manifest.place, manifest.document.version, options_->size,
                           options_->scratch_folder}});
      }
    }
    return !is_stopping_;
  }

  void download() {
    for (auto page = to_download_.take(); page && !is_stopping_; page = to_download_.take()) {
      try {
        FetchedImage image = canvas_picture(*fetcher_, page->canvas, page->picture);
        if (image.is_rendered)
          image.warnings.emplace_back("the picture was made from image_url as the canvas says");
        page->record.image_url = std::move(image.url);
        page->record.result.warnings = std::move(image.warnings);
        page->downloaded =
            std::make_shared<OcrImage>(OcrImage::of_bytes(image.bytes, options_->scratch_folder));
      } catch (const Error& error) {
        page->record.error = error.what();
        finish(page->record);
        continue;
      }
      to_read_.put(std::move(*page));
    }
  }

  void read() {
    const std::unique_ptr<OcrEngine> engine = options_->make_engine();
    while (!is_stopping_) {
      std::vector<PageWork> pages;
      std::vector<OcrRequest> requests;
      while (pages.size() < engine->batch_size()) {
        auto page = to_read_.take();
        if (!page) break;
        requests.push_back({page->downloaded.get(), page->context});
        pages.push_back(std::move(*page));
      }
      if (pages.empty()) return;
      engine->recognise_all(
          requests, [&](std::size_t place, OcrResult result, const std::string& error) {
            PageRecord& record = pages[place].record;
            result.engine = record.result.engine;
            result.engine_config = record.result.engine_config;
            result.warnings.insert(result.warnings.begin(), record.result.warnings.begin(),
                                   record.result.warnings.end());
            record.result = std::move(result);
            record.error = error;
            finish(record);
          });
    }
  }

  const CorpusOptions* options_;
  Fetcher* fetcher_;
  PageLog* log_;
  std::unique_ptr<OcrEngine> engine_;  ///< The planner's, for configurations.
  BoundedQueue<PageWork> to_download_;
  BoundedQueue<PageWork> to_read_;
  std::atomic<bool> is_stopping_ = false;
  std::mutex mutex_;
  CorpusTally tally_;
};

}  // namespace

CorpusTally run_corpus(const CorpusOptions& options, Fetcher& fetcher, PageLog& log,
                       const std::function<void(const CorpusTally&)>& show) {
  return Run(options, fetcher, log).carry_out(show);
}

}  // namespace platen::indexer
