#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "support/process/child_process.hpp"

namespace platen::indexer {

/// The models that Kraken is to use: either `model` or `models_by_script`. A model is a DOI, an
/// installed name or a path.
struct KrakenOptions {
  std::string model;
  std::map<std::string, std::string> models_by_script;  ///< By ISO 15924 codes, and "default".
  std::filesystem::path cache_folder;                   ///< Empty for Kraken's own.
  bool may_download = true;
  bool with_data = false;
};

struct KrakenModel {
  std::filesystem::path file;
  std::string sha256;
  std::string doi;
};

/// Kraken's command and its models, found before the first page. Thread-safe once made.
class KrakenSetup {
 public:
  /// Throws Fault::bad_setting unless each model is exactly one file, and Fault::system if Kraken
  /// is missing or a download fails.
  KrakenSetup(KrakenOptions options, const std::filesystem::path& scratch_folder);

  [[nodiscard]] const std::string& version() const { return version_; }
  [[nodiscard]] bool with_data() const { return options_.with_data; }
  /// Throws Fault::bad_setting if the script has no model.
  [[nodiscard]] const KrakenModel& model_for(const std::string& script) const;

  /// Starts Kraken. All that it prints goes into `log`.
  [[nodiscard]] std::unique_ptr<Process> start(const std::vector<std::string>& arguments,
                                               const std::filesystem::path& log) const;

 private:
  [[nodiscard]] std::string output_of(const std::vector<std::string>& arguments) const;
  [[nodiscard]] KrakenModel resolve(const std::string& name) const;
  [[nodiscard]] std::filesystem::path file_of_doi(const std::string& doi) const;
  [[nodiscard]] std::filesystem::path file_named(const std::string& name) const;

  KrakenOptions options_;
  std::filesystem::path log_;
  std::string version_;
  std::map<std::string, KrakenModel> models_;
};

/// The end of what Kraken has printed, on one line.
std::string last_words_in(std::string_view log);

}  // namespace platen::indexer
