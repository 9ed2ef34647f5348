#include <iostream>

#include <CLI/CLI.hpp>

#include "cli/serve.hpp"
#include "support/error.hpp"
#include "support/process/allocator.hpp"

namespace {

enum ExitCode { done = 0, failed = 1, wrong_usage = 2 };

int run(int argc, char** argv) {
  CLI::App app("Platen serves a folder of scans over IIIF.", "platen");
  app.set_version_flag("--version", "platen " PLATEN_VERSION);
  app.require_subcommand(1);

  platen::cli::ServeOptions options;
  CLI::App& serve = *app.add_subcommand("serve", "Serve the images in a folder");
  serve.add_option("LIBRARY", options.library, "The folder of scans; it is never written to")
      ->required();
  serve
      .add_option("--state", options.state,
                  "Where Platen keeps its own files (default: under $XDG_DATA_HOME)")
      ->type_name("DIR");
  serve
      .add_option("--listen", options.listen, "The address to listen on (default: 127.0.0.1:8182)")
      ->type_name("HOST:PORT");
  serve.add_option("--config", options.config, "A settings file in TOML")->type_name("FILE");
  serve.add_flag("--no-index")->description("Do no work in the background");
  serve.callback([&] { platen::cli::serve(options); });

  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? done : wrong_usage;
  }
  return done;
}

}  // namespace

int main(int argc, char** argv) {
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
