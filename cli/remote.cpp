#include "cli/remote.hpp"

#include <iostream>

#include <nlohmann/json.hpp>

#include "cli/progress.hpp"
#include "iiif/or_null.hpp"
#include "iiif/reading/thumbnails.hpp"
#include "indexer/remote/import.hpp"
#include "support/error.hpp"
#include "support/io/atomic_file.hpp"
#include "support/s3/location.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using Json = nlohmann::ordered_json;

indexer::FetchedDocument fetch(indexer::Fetcher& fetcher, const std::string& source) {
  try {
    return fetcher.document(source);
  } catch (const Error& error) {
    fail(Fault::system, "{}: {}", printable(source), error.what());
  }
}

Json manifest_json(const iiif::RemoteDocument& manifest) {
  Json canvases = Json::array();
  for (const iiif::RemoteCanvas& canvas : manifest.canvases) {
    const iiif::RemoteImage image =
        canvas.images.empty() ? iiif::RemoteImage{} : canvas.images.front();
    canvases.push_back({{"id", or_null(canvas.id)},
                        {"label", or_null(canvas.label)},
                        {"width", or_null(canvas.size.width)},
                        {"height", or_null(canvas.size.height)},
                        {"service", image.service ? Json(image.service->id) : Json()},
                        {"image_url", or_null(image.url())}});
  }
  Json json{{"version", manifest.version},
            {"id", or_null(manifest.id)},
            {"label", or_null(manifest.label)},
            {"canvases", std::move(canvases)}};
  if (manifest.is_collection) json["members"] = manifest.members;
  return json;
}

void print_canvases(const Json& canvases, const char* url_field) {
  const auto shown = [](const Json& value) {
    if (value.is_null()) return std::string("-");
    return printable(value.is_string() ? value.get<std::string>() : value.dump());
  };
  int number = 0;
  for (const Json& canvas : canvases) {
    std::cout << fmt::format("{:>5}  {:<12}  {:>5} x {:<5}  {}\n", ++number, shown(canvas["label"]),
                             shown(canvas["width"]), shown(canvas["height"]),
                             shown(canvas[url_field]));
  }
}

iiif::ThumbnailWish wish_in(const RemoteOptions& options) {
  try {
    return {iiif::parse_box(options.size, "--size"), iiif::parse_box(options.least, "--min"),
            iiif::parse_box(options.most, "--max"), options.is_square, options.tokens};
  } catch (const Error& error) {
    throw Error(Fault::bad_setting, error.what());
  }
}

}  // namespace

void show_manifest(const RemoteOptions& options) {
  indexer::Fetcher fetcher(start_with_settings(options.common).fetch);
  const iiif::RemoteDocument manifest = fetch(fetcher, options.source).document;
  if (!options.out.empty())
    write_atomically(std::filesystem::absolute(options.out), manifest.json + '\n');
  const Json json = manifest_json(manifest);
  if (options.as_json) {
    std::cout << json.dump(2) << '\n';
    return;
  }
  std::cout << fmt::format(
      "{}\nPresentation {}, {}\n", printable(manifest.label), manifest.version,
      manifest.is_collection ? "a collection of " + counted(std::ssize(manifest.members), "member")
                             : counted(std::ssize(manifest.canvases), "page"));
  print_canvases(json["canvases"], "image_url");
  for (const std::string& member : manifest.members) std::cout << "  " << printable(member) << '\n';
}

bool show_thumbnails(const RemoteOptions& options) {
  iiif::ThumbnailWish wish = wish_in(options);
  indexer::Fetcher fetcher(start_with_settings(options.common).fetch);
  const indexer::FetchedDocument manifest = fetch(fetcher, options.source);
  bool is_whole = true;
  if (options.follows_info) {
    wish.read_info = [&](iiif::RemoteService& service) {
      try {
        fetcher.read_info(service, manifest.place);
      } catch (const Error& error) {
        std::cerr << fmt::format("platen: {}info.json: {}\n", printable(service.base()),
                                 error.what());
        is_whole = false;
      }
    };
  }
  const Json json = Json::parse(iiif::thumbnails_json(manifest.document, wish));
  if (options.as_json) {
    std::cout << json.dump(2) << '\n';
  } else {
    print_canvases(json["canvases"], "url");
  }
  return is_whole;
}

bool import_books(const RemoteOptions& options) {
  if (s3::is_url(options.library))
    fail(Fault::bad_setting,
         "platen import writes to a folder: copy that to the bucket afterwards");
  const std::string size = indexer::size_parameter(options.size);
  indexer::Fetcher fetcher(start_with_settings(options.common).fetch);
  std::vector<store::Problem> problems;
  const auto import_one = [&](const indexer::FetchedDocument& manifest) {
    try {
      ProgressDisplay display;
      const indexer::ImportOutcome outcome = indexer::import_book(
          fetcher, manifest, options.library, size,
          [&](std::int64_t done, std::int64_t total) { display.show("Importing", done, total); });
      display.clear();
      std::cout << fmt::format(
          "Copied {} into {}{}.\n", counted(outcome.copied, "page"),
          printable(outcome.folder.string()),
          outcome.kept > 0 ? fmt::format("; {} were there already", outcome.kept) : "");
      print_problems(outcome.warnings);
      for (const auto& [page, cause] : outcome.problems)
        problems.push_back({manifest.name + ", " + page, cause});
    } catch (const Error& error) {
      if (error.fault() == Fault::disk_full) throw;
      problems.push_back({manifest.name, error.what()});
    }
    return true;
  };
  fetcher.each_manifest(options.source, "", import_one,
                        [&](store::Problem problem) { problems.push_back(std::move(problem)); });
  if (problems.empty()) return true;
  std::cout << counted(std::ssize(problems), "problem")
            << "; the same command fetches only what is missing:\n";
  print_problems(problems);
  return false;
}

}  // namespace platen::cli
