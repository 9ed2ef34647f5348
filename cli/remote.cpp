#include "cli/remote.hpp"

#include <iostream>

#include <nlohmann/json.hpp>

#include "cli/progress.hpp"
#include "iiif/or_null.hpp"
#include "services/remote/manifests.hpp"
#include "support/error.hpp"
#include "support/io/atomic_file.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using Json = nlohmann::ordered_json;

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
  const iiif::RemoteDocument manifest =
      services::fetch_manifest(start_with_settings(options.common), user(), options.source);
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
  const iiif::ThumbnailWish wish = wish_in(options);
  const auto [document, unread] = services::choose_remote_thumbnails(
      start_with_settings(options.common), user(), options.source, wish, options.follows_info);
  for (const auto& [url, cause] : unread)
    std::cerr << fmt::format("platen: {}: {}\n", printable(url), cause);
  const Json json = Json::parse(document);
  if (options.as_json) {
    std::cout << json.dump(2) << '\n';
  } else {
    print_canvases(json["canvases"], "url");
  }
  return unread.empty();
}

bool import_books(const RemoteOptions& options) {
  std::optional<ProgressDisplay> display;
  const auto print_book = [&](const services::ImportedBook& book) {
    display.reset();
    std::cout << fmt::format(
        "Copied {} into {}{}.\n", counted(book.copied, "page"), printable(book.folder.string()),
        book.kept > 0 ? fmt::format("; {} were there already", book.kept) : "");
    print_problems(book.warnings);
  };
  const auto show = [&](std::int64_t done, std::int64_t total) {
    if (display) display->show("Importing", done, total);
  };
  const std::vector<store::Problem> problems = services::import_books(
      start_with_settings(options.common), user(), {options.source, options.library, options.size},
      {[&] { display.emplace(); }, show, print_book});
  display.reset();
  if (problems.empty()) return true;
  std::cout << counted(std::ssize(problems), "problem")
            << "; the same command fetches only what is missing:\n";
  print_problems(problems);
  return false;
}

}  // namespace platen::cli
