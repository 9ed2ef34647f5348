#pragma once

#include <optional>
#include <string>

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

/// The web pages: beside the program where it is built, and under share/ where it is installed.
std::filesystem::path site_folder();

/// A library with its state folder and catalogue, which are made if they are missing.
class Workspace {
 public:
  Workspace(Settings settings, const std::filesystem::path& library);

  [[nodiscard]] const indexer::Context& context() const { return context_; }
  /// Prints where the two are.
  void announce() const;

 private:
  store::LibraryFolder library_;
  store::StateFolder state_;
  store::Catalogue catalogue_;
  store::SearchIndex search_;
  indexer::Context context_;
};

}  // namespace platen::cli
