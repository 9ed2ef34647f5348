#include "cli/ocr.hpp"

#include <iostream>

#include <fmt/format.h>

#include "cli/progress.hpp"
#include "indexer/corpus/corpus_run.hpp"
#include "indexer/text/engines/kraken.hpp"
#include "indexer/text/engines/tesseract_languages.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

namespace fs = std::filesystem;

/// Beside the output, where the next run finds what a killed one has left.
class WorkFolder {
 public:
  explicit WorkFolder(const fs::path& out)
      : path_(fs::absolute(out).replace_filename('.' + out.filename().string() + ".work")) {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
    fs::create_directories(path_);
  }
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

void use_tesseract(const OcrOptions& options, const Settings& settings,
                   indexer::CorpusOptions& run) {
  if (!options.model.empty() || !options.models_for.empty() || !options.model_cache.empty())
    fail(Fault::bad_setting, "models are for --engine kraken; Tesseract takes --lang");
  std::vector<std::string> codes;
  for (const std::string_view given :
       split(options.language.empty() ? settings.text.language : options.language, '+')) {
    const bool is_tag = given.size() == 2 || contains(given, "-");
    const std::string code = is_tag ? indexer::tesseract_language(std::string(given)) : "";
    codes.emplace_back(code.empty() ? given : code);
  }
  run.language = fmt::format("{}", fmt::join(codes, "+"));
  run.make_engine = [folder = run.scratch_folder] { return indexer::make_tesseract(folder); };
  run.make_engine()->config_for({.language = run.language});  // Throws if a language is missing.
}

void use_kraken(const OcrOptions& options, indexer::CorpusOptions& run) {
  indexer::KrakenOptions kraken{
      options.model, {}, options.model_cache, !options.no_download, options.with_data};
  for (const std::string& entry : options.models_for) {
    const std::size_t at = entry.find('=');
    if (at == std::string::npos || at + 1 == entry.size() ||
        (at != 4 && !entry.starts_with("default=")))
      fail(Fault::bad_setting,
           "--model-for takes a script and a model, such as Grek=greek.mlmodel, not \"{}\"", entry);
    kraken.models_by_script[entry.substr(0, at)] = entry.substr(at + 1);
  }
  const auto setup =
      std::make_shared<const indexer::KrakenSetup>(std::move(kraken), run.scratch_folder);
  run.make_engine = [setup, folder = run.scratch_folder] {
    return indexer::make_kraken(setup, folder);
  };
  if (!run.language.empty()) run.make_engine()->config_for({.language = run.language});
}

/// Until every manifest has been read, the rows that are left count like those before.
std::int64_t expected_total(const indexer::CorpusTally& tally, std::int64_t most) {
  const std::int64_t each =
      (tally.queued + tally.earlier) / std::max<std::int64_t>(tally.rows_begun, 1);
  return std::min(tally.queued + (each * (tally.rows - tally.rows_begun)), most);
}

void summarise(const indexer::CorpusTally& tally, const ProgressDisplay& display,
               const OcrOptions& options) {
  std::cout << fmt::format(
      "Read {} of {} in {}; {} done before, {} failed, {} with warnings. The text is in {}.\n",
      counted(tally.done, "page"), counted(tally.manifests, "manifest"), display.elapsed(),
      tally.earlier, tally.failed, tally.warned, options.out);
  if (tally.is_cut_short) std::cout << "It stopped at --max-pages; the same command goes on.\n";
  if (tally.problem_count == 0) return;
  std::cout << counted(tally.problem_count, "problem") << "; the same command tries them again:\n";
  print_problems(tally.problems);
  if (const auto rest = tally.problem_count - std::ssize(tally.problems); rest > 0)
    std::cout << "  and " << rest << " more\n";
}

}  // namespace

bool recognise_corpus(const OcrOptions& options) {
  const Settings settings = start_with_settings(options.common);
  indexer::CorpusOptions run{.corpus = options.corpus,
                             .language = options.language,
                             .size = indexer::size_parameter(options.size),
                             .with_data = options.with_data,
                             .jobs = options.jobs > 0 ? options.jobs : available_cores(),
                             .most_pages = options.most_pages};
  indexer::each_corpus_row(run.corpus, [](const auto&) { return false; });
  indexer::PageLog log(options.out);
  const WorkFolder work(options.out);
  run.scratch_folder = work.path();
  if (options.engine == "kraken") {
    // Each needs gigabytes, so their number does not follow the cores unasked.
    if (options.jobs == 0) run.jobs = 1;
    use_kraken(options, run);
  } else {
    use_tesseract(options, settings, run);
  }

  indexer::Fetcher fetcher(settings.fetch);
  ProgressDisplay display("Reading manifests");
  const indexer::CorpusTally tally =
      indexer::run_corpus(run, fetcher, log, [&](const indexer::CorpusTally& now) {
        display.show("Text", now.done + now.failed, expected_total(now, run.most_pages));
      });
  display.clear();
  summarise(tally, display, options);
  return tally.problem_count == 0;
}

}  // namespace platen::cli
