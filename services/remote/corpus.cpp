#include "services/remote/corpus.hpp"

#include <fmt/format.h>

#include "indexer/text/engines/kraken.hpp"
#include "indexer/text/engines/tesseract_languages.hpp"
#include "services/access/policy.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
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

void use_tesseract(const CorpusRequest& request, const Settings& settings,
                   indexer::CorpusOptions& run) {
  if (!request.model.empty() || !request.models_for.empty() || !request.model_cache.empty())
    fail(Fault::bad_setting, "models are for --engine kraken; Tesseract takes --lang");
  std::vector<std::string> codes;
  for (const std::string_view given :
       split(request.language.empty() ? settings.text.language : request.language, '+')) {
    const bool is_tag = given.size() == 2 || contains(given, "-");
    const std::string code = is_tag ? indexer::tesseract_language(std::string(given)) : "";
    codes.emplace_back(code.empty() ? given : code);
  }
  run.language = fmt::format("{}", fmt::join(codes, "+"));
  run.make_engine = [folder = run.scratch_folder] { return indexer::make_tesseract(folder); };
  run.make_engine()->config_for({.language = run.language});  // Throws if a language is missing.
}

void use_kraken(const CorpusRequest& request, indexer::CorpusOptions& run) {
  indexer::KrakenOptions kraken{
      request.model, {}, request.model_cache, !request.no_download, request.with_data};
  for (const std::string& entry : request.models_for) {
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

}  // namespace

indexer::CorpusTally recognise_corpus(const Settings& settings, const Principal& principal,
                                      const CorpusRequest& request, const ShowProgress& show) {
  require(principal, Action::administer);
  indexer::CorpusOptions run{.corpus = request.corpus,
                             .language = request.language,
                             .size = indexer::size_parameter(request.size),
                             .with_data = request.with_data,
                             .jobs = request.jobs > 0 ? request.jobs : available_cores(),
                             .most_pages = request.most_pages};
  indexer::each_corpus_row(run.corpus, [](const auto&) { return false; });
  indexer::PageLog log(request.out);
  const WorkFolder work(request.out);
  run.scratch_folder = work.path();
  if (request.engine == "kraken") {
    // Each needs gigabytes, so their number does not follow the cores unasked.
    if (request.jobs == 0) run.jobs = 1;
    use_kraken(request, run);
  } else {
    use_tesseract(request, settings, run);
  }

  indexer::Fetcher fetcher(settings.fetch);
  return indexer::run_corpus(run, fetcher, log, [&](const indexer::CorpusTally& now) {
    show(now.done + now.failed, expected_total(now, run.most_pages));
  });
}

}  // namespace platen::services
