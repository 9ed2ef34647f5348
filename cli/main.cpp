#include <iostream>

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include "cli/backup.hpp"
#include "cli/check/check.hpp"
#include "cli/cluster.hpp"
#include "cli/flags.hpp"
#include "cli/index.hpp"
#include "cli/manual.hpp"
#include "cli/ocr.hpp"
#include "cli/packs/commands.hpp"
#include "cli/remote.hpp"
#include "cli/serve.hpp"
#include "services/indexing/index_run.hpp"
#include "services/indexing/workers.hpp"
#include "support/error.hpp"
#include "support/process/allocator.hpp"
#include "support/version.hpp"

namespace platen::cli {
namespace {

enum ExitCode { done = 0, failed = 1, wrong_usage = 2 };

void add_library(CLI::App& command, std::string& library, CommonOptions& options) {
  command
      .add_option("LIBRARY", library,
                  "The folder of scans, or s3://bucket/prefix; it is never written to")
      ->required();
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
      "index",
      "List the books in a folder, store their tiles, and find their text, pictures and articles");
  add_library(command, options.library, options.common);
  command
      .add_option("--steps", options.steps,
                  fmt::format("The steps to run, with commas between (default: {})",
                              fmt::join(services::step_names(), ",")))
      ->delimiter(',')
      ->allow_extra_args(false);
  command.callback([&] { succeeded = index(options); });
}

void add_check(CLI::App& app, CheckOptions& options, bool& succeeded) {
  CLI::App& command =
      *app.add_subcommand("check", "Say what Platen would make of a library, and write nothing");
  command.add_option("LIBRARY", options.library, "The folder of scans, or s3://bucket/prefix")
      ->required();
  command.add_flag("--json", options.as_json, "Print JSON");
  command.add_flag("--fixity", options.compares_checksums,
                   "Also compare the checksums that bags and METS files state");
  add_common(command, options.common,
             "A state folder inside the library, to pass over; it is not written to");
  command.callback([&] { succeeded = check(options); });
}

constexpr const char* size_help =
    "The size to ask image services for, such as 2000x3000 (default: max)";

void add_remote(CLI::App& app, RemoteOptions& options, bool& succeeded) {
  const auto add = [&](const char* name, const char* description) -> CLI::App& {
    CLI::App& command = *app.add_subcommand(name, description);
    command.add_option("URL", options.source, "A manifest's URL, or a file")->required();
    add_config(command, options.common);
    return command;
  };
  CLI::App& manifest = add("manifest", "List the pages of a IIIF manifest");
  manifest.add_flag("--json", options.as_json, "Print JSON");
  manifest.add_option("--out", options.out, "Write the whole manifest to this file")
      ->type_name("FILE");
  manifest.callback([&] { show_manifest(options); });

  CLI::App& thumbnails = add("thumbnails", "Choose a thumbnail for each page of a IIIF manifest");
  thumbnails.add_option("--size", options.size, "The box to come nearest to")->type_name("WxH");
  thumbnails.add_option("--min", options.least, "The least that will do")->type_name("WxH");
  thumbnails.add_option("--max", options.most, "The most that will do")->type_name("WxH");
  thumbnails.add_flag("--square", options.is_square, "Only square ones");
  thumbnails.add_flag("--follow-info-json", options.follows_info,
                      "Ask image services for their sizes");
  thumbnails
      .add_option("--token-for", options.tokens,
                  "The id of an auth service whose token you have; may be repeated")
      ->allow_extra_args(false)
      ->type_name("ID");
  thumbnails.add_flag("--json", options.as_json, "Print JSON");
  thumbnails.callback([&] { succeeded = show_thumbnails(options); });

  CLI::App& copy = add("import", "Copy a book, or a collection's books, into a library");
  copy.add_option("LIBRARY", options.library, "The folder of scans")->required();
  copy.add_option("--size", options.size, size_help);
  copy.callback([&] { succeeded = import_books(options); });
}

void add_ocr(CLI::App& app, OcrOptions& options, bool& succeeded) {
  services::CorpusRequest& request = options.request;
  CLI::App& command = *app.add_subcommand("ocr", "Read the text of the manifests in a spreadsheet");
  command
      .add_option("CORPUS", request.corpus,
                  "A CSV file with source_metadata_id, ark and manifest_url")
      ->required();
  command.add_option("--out", request.out, "The JSON lines to write, or to go on with")
      ->required()
      ->type_name("FILE");
  command.add_option("--engine", request.engine, "The OCR engine")
      ->transform(CLI::IsMember({"tesseract", "kraken"}, CLI::ignore_case))
      ->capture_default_str();
  command.add_option("--lang", request.language, "The language, such as deu+lat or de");
  command.add_option("--size", request.size, size_help);
  command
      .add_option("--jobs", request.jobs,
                  "Pages to read at once (default: the cores; 1 for Kraken)")
      ->check(CLI::Range(1, 1024));
  command.add_option("--max-pages", request.most_pages, "Stop after so many pages in this run")
      ->check(CLI::Range(1, 1'000'000'000));
  command.add_flag("--data", request.with_data,
                   "Add each page's lines and words, with their boxes");
  command.add_option("--model", request.model,
                     "Kraken's model: a DOI, an installed name or a path");
  command
      .add_option("--model-for", request.models_for,
                  "Instead, the model for one script; may be repeated")
      ->allow_extra_args(false)
      ->type_name("SCRIPT=MODEL");
  command
      .add_option("--model-cache", request.model_cache,
                  "Where Kraken keeps models (default: $XDG_DATA_HOME)")
      ->type_name("DIR");
  command.add_flag("--no-download", request.no_download, "Fail if a DOI's model is not installed");
  add_config(command, options.common);
  command.callback([&] { succeeded = recognise_corpus(options); });
}

void add_backup(CLI::App& app, BackupOptions& options, bool& succeeded) {
  CLI::App& out =
      *app.add_subcommand("backup", "Copy all of a state folder that cannot be made again");
  out.add_option("BACKUP,--out", options.folder, "A new or empty folder")->required();
  add_common(out, options.common, "The state folder; a server may be running on it");
  out.callback([&] { back_up(options); });
  CLI::App& back = *app.add_subcommand("restore", "Make a state folder from a backup");
  back.add_option("BACKUP,--from", options.folder, "What platen backup has written")->required();
  add_common(back, options.common, "The state folder to make");
  back.callback([&] { restore(options); });
  CLI::App& again = *app.add_subcommand(
      "rebuild", "Make a lost or damaged catalogue again, from its automatic copies and the packs");
  again.add_option("--library", options.library,
                   "The folder of scans (default: the one that the state was last used with)");
  add_common(again, options.common, "The state folder; its server must be stopped");
  again.callback([&] { succeeded = rebuild(options); });
}

void add_cluster(CLI::App& app, WorkerOptions& options) {
  CLI::App& worker =
      *app.add_subcommand("worker", "Do a cluster's tasks: tiles, text and pictures");
  worker.add_option("LIBRARY", options.library,
                    "Where this machine has the library (default: where the servers have it)");
  add_common(worker, options.common, "For its scratch files (default: under $XDG_DATA_HOME)");
  worker.callback([&] { work(options); });

  CLI::App& cluster = *app.add_subcommand("cluster", "Spread out over several machines");
  cluster.require_subcommand(1);
  CLI::App& init =
      *cluster.add_subcommand("init", "Found a cluster with all that a state folder holds");
  add_common(init, options.common, "The state folder; its server must be stopped");
  init.callback([&] { found_cluster(options.common); });
}

int run(int argc, char** argv) {
  CLI::App app("Platen serves a folder of scans over IIIF.", "platen");
  app.set_version_flag("--version", "platen " + std::string(program_version()));
  app.require_subcommand(1);

  bool succeeded = true;
  ServeOptions serve_options;
  IndexOptions index_options;
  CheckOptions check_options;
  PackCommands pack_commands;
  RemoteOptions remote_options;
  OcrOptions ocr_options;
  BackupOptions backup_options;
  WorkerOptions worker_options;
  add_serve(app, serve_options);
  add_index(app, index_options, succeeded);
  add_check(app, check_options, succeeded);
  pack_commands.add_to(app, succeeded);
  add_remote(app, remote_options, succeeded);
  add_ocr(app, ocr_options, succeeded);
  add_backup(app, backup_options, succeeded);
  add_cluster(app, worker_options);
  add_manual(app);
  app.add_subcommand(services::worker_process_command())
      ->group("")
      ->callback(services::run_worker_process);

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
