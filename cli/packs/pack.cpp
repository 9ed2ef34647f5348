#include "cli/packs/pack.hpp"

#include <iostream>

#include <nlohmann/json.hpp>

#include "cli/progress.hpp"
#include "services/packs/packs.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string checked_base_url(std::string url) {
  while (url.ends_with('/')) url.pop_back();
  const bool is_web = url.starts_with("http://") || url.starts_with("https://");
  if (!is_web || url.find_first_of(" ?#\"<>") != std::string::npos) {
    fail(Fault::bad_setting,
         "--base-url must be an address such as https://example.org/books/atlas");
  }
  return url;
}

}  // namespace

void list_packs(const PackOptions& options) {
  const services::Workspace workspace(start_with_settings(options.common));
  const auto packs = services::list_packs(workspace.context(), user(), options.books);
  if (options.as_json) {
    Json list = Json::array();
    for (const services::PackSummary& pack : packs) {
      list.push_back({{"id", pack.book_id},
                      {"path", pack.path},
                      {"title", pack.title},
                      {"pageCount", pack.pages},
                      {"tiled", pack.tiled},
                      {"tileBytes", pack.tile_bytes},
                      {"state", pack.state},
                      {"version", pack.version}});
    }
    std::cout << Json{{"packs", list}}.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
    return;
  }
  constexpr std::string_view row = "{:16}  {:>6}  {:>6}  {:>9}  {:10}  {:>7}  {}\n";
  std::cout << fmt::format(row, "BOOK", "PAGES", "TILED", "SIZE", "STATE", "VERSION", "PATH");
  for (const services::PackSummary& pack : packs) {
    std::cout << fmt::format(row, pack.book_id, pack.pages, pack.tiled, size_text(pack.tile_bytes),
                             pack.state, pack.version,
                             pack.path.empty() ? "." : printable(pack.path));
  }
}

bool verify_packs(const PackOptions& options) {
  const services::Workspace workspace(start_with_settings(options.common));
  const auto [packs, files, bytes, problems, has_lasting_damage] = services::verify_packs(
      workspace.context(), user(), options.books,
      [](const std::string& title, const store::Problem& problem) {
        std::cout << printable(fmt::format("{} ({}): {}", problem.source, title, problem.cause))
                  << '\n';
      });
  std::cout << fmt::format("Checked {} with {}, {}: {}.\n", counted(packs, "pack"),
                           counted(files, "file"), size_text(bytes),
                           problems == 0 ? "all sound" : counted(problems, "problem"));
  if (problems > 0)
    std::cout
        << "What is damaged or missing is made again by platen index, or by a running server.\n";
  if (has_lasting_damage)
    std::cout << "Not so page images, which platen pack images makes again, and the files of "
                 "versions that are not active.\n";
  return problems == 0;
}

void export_pack(const PackOptions& options) {
  const std::string base_url = checked_base_url(options.base_url);
  if (options.out.empty()) fail(Fault::bad_setting, "name the folder to write with --out");
  const services::Workspace workspace(start_with_settings(options.common));
  const std::int64_t pages = services::export_site(
      workspace.context(), user(), {options.book, options.out, base_url, site_folder()});
  std::cout << fmt::format(
      "Wrote {} to {}.\nServe that folder at {}/, with its manifest at {}/manifest.json.\n",
      counted(pages, "page"), options.out, base_url, base_url);
}

}  // namespace platen::cli
