#pragma once

#include <CLI/CLI.hpp>

#include "cli/packs/pack.hpp"
#include "cli/packs/segment.hpp"
#include "cli/packs/versions.hpp"

namespace platen::cli {

/// Declares `platen pack` and `platen segment`, and holds their flags. It must outlive the parsing.
class PackCommands {
 public:
  void add_to(CLI::App& app, bool& succeeded);

 private:
  void add_basics(CLI::App& pack, bool& succeeded);
  void add_making(CLI::App& pack, bool& succeeded);
  void add_switching(CLI::App& pack);
  void add_segment(CLI::App& app);
  CLI::App& add_for_book(CLI::App& pack, const char* name, const char* description);
  void add_library(CLI::App& command);

  PackOptions packs_;
  VersionOptions versions_;
  SegmentOptions segment_;
};

}  // namespace platen::cli
