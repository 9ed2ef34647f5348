#pragma once

#include <optional>
#include <string>

#include "cli/records.hpp"
#include "indexer/context.hpp"

namespace platen::cli {

/// The flags that every command has.
struct CommonOptions {
  std::optional<std::string> config;
  std::optional<std::string> state;
};

/// The file, the variables and then the flags. Also readies this process: its log, limits and
/// signals.
Settings start_with_settings(const CommonOptions& options);

/// Platen's own folder under $XDG_DATA_HOME.
std::filesystem::path data_folder();

/// packs.bucket in its plainest spelling; empty if it is not set.
std::string bucket_in(const Settings& settings);

/// With the bucket that the settings name, or else the one that it was last used with.
store::StateFolder with_bucket(store::StateFolder state, const Settings& settings);

/// STATE may lie inside the library, and its packs hold images of restricted books too.
void hide_state(store::Library& library, const store::StateFolder& state);

/// The web pages: beside the program where it is built, and under share/ where it is installed.
std::filesystem::path site_folder();

/// A library with its state folder and catalogue, which are made if they are missing.
class Workspace {
 public:
  Workspace(Settings settings, const std::string& library);

  [[nodiscard]] const indexer::Context& context() const { return context_; }
  /// Prints where the two are.
  void announce() const;

 private:
  void check_buckets() const;

  std::unique_ptr<store::Library> library_;
  store::StateFolder state_;
  Records records_;
  std::optional<NamedLock> claim_;
  indexer::Context context_;
};

}  // namespace platen::cli
