#include <iostream>

#include <CLI/CLI.hpp>

#include "cli/index.hpp"
#include "cli/pack.hpp"
#include "cli/serve.hpp"
#include "indexer/worker/worker.hpp"
#include "support/error.hpp"
#include "support/process/allocator.hpp"
#include "support/version.hpp"

namespace platen::cli {
namespace {

enum ExitCode { done = 0, failed = 1, wrong_usage = 2 };

void add_common(CLI::App& command, CommonOptions& options, const std::string& state_help) {
  command.add_option("--state", options.state, state_help)->type_name("DIR");
  command.add_option("--config", options.config, "A settings file in TOML")->type_name("FILE");
}

void add_library(CLI::App& command, std::string& library, CommonOptions& options) {
  command.add_option("LIBRARY", library, "The folder of scans; it is never written to")->required();
  add_common(command, options, "Where Platen keeps its own files (default: under $XDG_DATA_HOME)");
}

void add_serve(CLI::App& app, ServeOptions& options) {
  CLI::App& command = *app.add_subcommand("serve", "Serve the books in a folder, and index them");
  add_library(command, options.library, options.common);
  command
      .add_option("--listen", options.listen, "The address to listen on (default: 127.0.0.1:8182)")
      ->type_name("HOST:PORT");
  command.add_flag("--no-index", options.no_index, "Do no work in the background");
  command.callback([&] { serve(options); });
}

void add_index(CLI::App& app, IndexOptions& options, bool& succeeded) {
  CLI::App& command = *app.add_subcommand(
      "index", "List the books in a folder, store their tiles, and read their text");
  add_library(command, options.library, options.common);
  command
      .add_option("--steps", options.steps,
                  "The steps to run, with commas between (default: tiles,text,illustrations)")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.callback([&] { succeeded = index(options); });
}

void add_pack(CLI::App& app, PackOptions& options, bool& succeeded) {
  CLI::App& pack =
      *app.add_subcommand("pack", "List, check or export what is stored for each book");
  pack.require_subcommand(1);
  const auto add = [&](const char* name, const char* description) -> CLI::App& {
    CLI::App& command = *pack.add_subcommand(name, description);
    add_common(command, options.common, "Where Platen keeps its own files");
    return command;
  };
  const char* const books_help = "Ids, or paths in the library (default: all)";

  CLI::App& list = add("list", "Show each book's pack");
  list.add_option("BOOK", options.books, books_help);
  list.add_flag("--json", options.as_json, "Print JSON");
  list.callback([&] { list_packs(options); });

  CLI::App& verify = add("verify", "Check every file against its SHA-256");
  verify.add_option("BOOK", options.books, books_help);
  verify.callback([&] { succeeded = verify_packs(options); });

  CLI::App& site = add("export", "Write a book as a static level 0 IIIF site");
  site.add_option("BOOK", options.book, "Its id, or its path in the library")->required();
  site.add_option("OUT,--out", options.out, "A new or empty folder")->required()->type_name("DIR");
  site.add_option("--base-url", options.base_url, "The address that the folder will have")
      ->capture_default_str()
      ->type_name("URL");
  site.callback([&] { export_pack(options); });
}

int run(int argc, char** argv) {
  CLI::App app("Platen serves a folder of scans over IIIF.", "platen");
  app.set_version_flag("--version", "platen " + std::string(program_version()));
  app.require_subcommand(1);

  bool succeeded = true;
  ServeOptions serve_options;
  IndexOptions index_options;
  PackOptions pack_options;
  add_serve(app, serve_options);
  add_index(app, index_options, succeeded);
  add_pack(app, pack_options, succeeded);
  app.add_subcommand(indexer::worker_command)->group("")->callback(indexer::serve_orders);

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : wrong_usage;
  }
  return succeeded ? done : failed;
}

}  // namespace
}  // namespace platen::cli

int main(int argc, char** argv) {
  using namespace platen::cli;
  platen::tune_allocator(6);  // Blocks and strips, but not whole pages.
  try {
    return run(argc, argv);
  } catch (const platen::Error& error) {
    std::cerr << "platen: " << error.what() << '\n';
    return error.fault() == platen::Fault::bad_setting ? wrong_usage : failed;
  } catch (const std::exception& error) {
    std::cerr << "platen: " << error.what() << '\n';
    return failed;
  }
}
