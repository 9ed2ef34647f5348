#include "indexer/text/engines/kraken_setup.hpp"

#include <algorithm>
#include <cstdlib>

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

namespace fs = std::filesystem;

std::string variable(const char* name) {
  const char* value = std::getenv(name);
  return value ? value : "";
}

fs::path user_folder(const char* name, const char* below_home) {
  return variable(name).empty() ? fs::path(variable("HOME")) / below_home
                                : fs::path(variable(name));
}

void require_kraken() {
  const std::string path = variable("PATH");
  for (const std::string_view folder : split(path, ':')) {
    const fs::path file = fs::path(folder) / "kraken";
    if (access(file.c_str(), X_OK) == 0 && fs::is_regular_file(file)) return;
  }
  fail(Fault::system,
       "there is no kraken command on the PATH. Install it with: pipx install kraken (or pip "
       "install kraken)");
}

/// Empty if the name is none.
std::string doi_in(std::string_view name) {
  for (const std::string_view prefix : {"https://doi.org/", "http://doi.org/", "doi:"}) {
    if (to_lower(name).starts_with(prefix)) name.remove_prefix(prefix.size());
  }
  return name.starts_with("10.") && contains(name, "/") ? std::string(name) : "";
}

/// Those with this name, with or without its extension; or all.
void add_models_in(const fs::path& folder, const std::string& name,
                   std::vector<std::string>& files) {
  std::error_code ignored;
  for (const auto& entry : fs::recursive_directory_iterator(folder, ignored)) {
    const fs::path& file = entry.path();
    const bool is_model = file.extension() == ".mlmodel" || file.extension() == ".safetensors";
    if (entry.is_regular_file() &&
        (file.filename() == name || (is_model && (name.empty() || file.stem() == name))))
      files.push_back(file);
  }
}

fs::path only_one(std::vector<std::string> files, const std::string& name) {
  std::ranges::sort(files);
  if (files.size() > 1)
    fail(Fault::bad_setting, "the model {} may be any of these, so give its path: {}", name,
         fmt::join(files, ", "));
  if (files.empty()) fail(Fault::bad_setting, "the model {} is neither a file nor installed", name);
  return files.front();
}

/// What follows `mark` on its line.
std::string after(std::string_view output, std::string_view mark) {
  const std::size_t at = output.rfind(mark);
  return at == std::string_view::npos
             ? ""
             : std::string(trim(split(output.substr(at + mark.size()), '\n').front()));
}

}  // namespace

KrakenSetup::KrakenSetup(KrakenOptions options, const fs::path& scratch_folder)
    : options_(std::move(options)), log_(scratch_folder / "kraken.log") {
  if (options_.model.empty() == options_.models_by_script.empty())
    fail(Fault::bad_setting,
         "Kraken needs either one --model, or a --model-for each script, and never both");
  require_kraken();
  options_.cache_folder = options_.cache_folder.empty()
                              ? user_folder("XDG_DATA_HOME", ".local/share")
                              : fs::absolute(options_.cache_folder);
  if (!options_.model.empty()) models_["default"] = resolve(options_.model);
  for (const auto& [script, name] : options_.models_by_script)
    models_[to_lower(script)] = resolve(name);
  const std::string said = output_of({"--version"});
  version_ = contains(said, "version ") ? after(said, "version ") : std::string(trim(said));
}

std::unique_ptr<Process> KrakenSetup::start(const std::vector<std::string>& arguments,
                                            const fs::path& log) const {
  const Descriptor nothing(open("/dev/null", O_RDONLY | O_CLOEXEC));
  const Descriptor output(open(log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600));
  if (!output) fail_with_errno("cannot write " + log.string());
  // It would break its messages to fit a terminal.
  std::vector<std::string> words{"XDG_DATA_HOME=" + options_.cache_folder.string(), "COLUMNS=2000",
                                 "PYTHONUTF8=1", "kraken"};
  words.insert(words.end(), arguments.begin(), arguments.end());
  return std::make_unique<Process>("env", std::move(words),
                                   Process::Streams{nothing.get(), output.get(), output.get()});
}

std::string KrakenSetup::output_of(const std::vector<std::string>& arguments) const {
  const std::string failure = start(arguments, log_)->wait();
  std::string output = read_file(log_);
  if (failure.empty()) return output;
  fail(Fault::system, "kraken {} has failed ({}): {}", fmt::join(arguments, " "), failure,
       last_words_in(output));
}

fs::path KrakenSetup::file_named(const std::string& name) const {
  std::vector<std::string> files;
  add_models_in(options_.cache_folder / "htrmopo", name, files);
  add_models_in(user_folder("XDG_CONFIG_HOME", ".config") / "kraken", name, files);
  return only_one(std::move(files), name);
}

fs::path KrakenSetup::file_of_doi(const std::string& doi) const {
  // The DOI of a model in all its versions leads to another folder, which only a download tells.
  const fs::path note = options_.cache_folder / "platen-kraken-dois" / percent_encode(doi);
  if (FileStamp::of(note) && FileStamp::of(fs::path(read_file(note)))) return read_file(note);
  std::vector<std::string> files;
  add_models_in(options_.cache_folder / "htrmopo" / uuid_of_name(doi), "", files);
  if (!files.empty()) return only_one(std::move(files), doi);
  if (!options_.may_download)
    fail(Fault::bad_setting,
         "the model {0} is not installed: leave out --no-download, or run: kraken get {0}", doi);
  const std::string output = output_of({"get", doi});
  const std::string folder = after(output, "Model dir: ");
  if (!folder.empty()) add_models_in(folder.substr(0, folder.rfind(" (model files")), "", files);
  // Before version 6 it gave a name.
  const std::string name = after(output, "Model name: ");
  fs::path file =
      folder.empty() && !name.empty() ? file_named(name) : only_one(std::move(files), doi);
  write_atomically(note, file.string());
  return file;
}

KrakenModel KrakenSetup::resolve(const std::string& name) const {
  KrakenModel model{name};
  if (std::error_code ignored; !fs::is_regular_file(model.file, ignored)) {
    model.doi = doi_in(name);
    model.file = model.doi.empty() ? file_named(name) : file_of_doi(model.doi);
  }
  model.file = fs::absolute(model.file);
  model.sha256 = sha256_hex(FileSource(model.file));
  return model;
}

const KrakenModel& KrakenSetup::model_for(const std::string& script) const {
  for (const std::string& key :
       {to_lower(script), std::string(script == "Latf" ? "latn" : ""), std::string("default")}) {
    if (const auto found = models_.find(key); found != models_.end()) return found->second;
  }
  fail(Fault::bad_setting,
       "there is no model for {}: add one with --model-for, also as default=MODEL, or give --lang",
       script.empty() ? "a book of unknown language" : "the script " + script);
}

std::string last_words_in(std::string_view log) {
  return printable(trim(split(trim(log), '\n').back()).substr(0, 300));
}

}  // namespace platen::indexer
