#include "cli/packs/versions.hpp"

#include <iostream>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <pwd.h>
#include <unistd.h>

#include "cli/progress.hpp"
#include "iiif/or_null.hpp"
#include "services/packs/versions.hpp"
#include "store/versions/records.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using Json = nlohmann::ordered_json;
using store::VersionStatus;

std::string user_name() {
  const passwd* user = getpwuid(getuid());
  return user ? user->pw_name : fmt::format("user {}", getuid());
}

void print_switch(const services::VersionSwitch& done) {
  std::cout << fmt::format("Version {} of {} is active, and version {} is in the archive.\n",
                           done.active, printable(done.title), done.archived);
  if (done.pages_to_read > 0)
    std::cout << fmt::format("It lacks the text of {}, which the indexer will read.\n",
                             counted(done.pages_to_read, "page"));
}

services::VersionRequest request_in(const VersionOptions& options) {
  services::VersionRequest request{options.book, options.description,
                                   options.made_by.empty() ? user_name() : options.made_by,
                                   options.sources, options.language};
  if (options.with_images) request.images = options.images;
  if (options.without_images) request.images.emplace();
  return request;
}

/// Returns false if a page has failed, or the version has lost all text.
bool run_making(decltype(services::make_version)& make, const VersionOptions& options) {
  services::Workspace workspace(start_with_settings(options.common));
  workspace.open_library(options.library);
  const services::Context& context = workspace.context();
  ProgressDisplay display;
  const services::MadeVersion made =
      make(context, user(), request_in(options), display.of("Pages"));
  display.clear();
  if (!made.problems.empty()) std::cout << counted(std::ssize(made.problems), "problem") << ":\n";
  print_problems(made.problems);
  if (made.pages_emptied > 0)
    std::cout << fmt::format("It has no text for {} that the active version has text for.\n",
                             counted(made.pages_emptied, "page"));
  if (!made.is_finished) {
    std::cout << fmt::format("Version {} is unfinished. The same command does what is left.\n",
                             made.number);
  } else if (options.activates && !made.has_lost_all_text) {
    print_switch(services::activate_version(context, user(), options.book, made.number));
  } else {
    std::cout << fmt::format(
        "Version {} is a candidate, made in {}. What is served has not changed: see platen pack "
        "compare, and platen pack activate.\n",
        made.number, display.elapsed());
  }
  if (made.is_finished && made.has_images) {
    for (const auto& version : services::stored_versions(context, user(), options.book)) {
      if (version.record.number == made.number)
        std::cout << "Images: " << (version.folder / "images").string() << '\n';
    }
  }
  return made.problems.empty() && !made.has_lost_all_text;
}

}  // namespace

void list_versions(const VersionOptions& options) {
  const services::Workspace workspace(start_with_settings(options.common));
  Json list = Json::array();
  constexpr std::string_view row = "{:>7}  {:16}  {:20}  {:12}  {:12}  {}\n";
  std::string table =
      fmt::format(row, "VERSION", "STATUS", "MADE", "BY", "MANIFEST", "DESCRIPTION");
  for (const auto& [version, status, hash, folder] :
       services::stored_versions(workspace.context(), user(), options.book)) {
    list.push_back({{"number", version.number},
                    {"status", store::word_for(status)},
                    {"description", version.description},
                    {"madeBy", version.made_by},
                    {"createdAt", iso_time(version.created_at)},
                    {"basedOn", or_null(version.based_on)},
                    {"ocrSources", version.text.sources},
                    {"ocrLanguage", or_null(version.text.language)},
                    {"manifestSha256", or_null(hash)},
                    {"supersededBy", or_null(version.superseded_by)},
                    {"supersededAt",
                     version.superseded_at == 0 ? Json() : Json(iso_time(version.superseded_at))},
                    {"folder", or_null(folder.string())}});
    table += fmt::format(row, version.number,
                         status == VersionStatus::archived
                             ? fmt::format("superseded by {}", version.superseded_by)
                             : std::string(store::word_for(status)),
                         iso_time(version.created_at), printable(version.made_by),
                         hash.substr(0, 12), printable(version.description));
  }
  std::cout << (options.as_json
                    ? Json{{"versions", list}}.dump(2, ' ', false, Json::error_handler_t::replace) +
                          '\n'
                    : table);
}

bool create_version(const VersionOptions& options) {
  return run_making(services::make_version, options);
}

bool extract_images(VersionOptions options) {
  options.with_images = true;
  options.activates = true;
  return run_making(services::make_page_images, options);
}

void activate(const VersionOptions& options) {
  const services::Workspace workspace(start_with_settings(options.common));
  const auto number =
      options.versions.empty() ? std::nullopt : std::optional(options.versions.front());
  print_switch(services::activate_version(workspace.context(), user(), options.book, number));
}

void roll_back(const VersionOptions& options) {
  const services::Workspace workspace(start_with_settings(options.common));
  print_switch(services::roll_back_version(workspace.context(), user(), options.book));
}

void prune(const VersionOptions& options) {
  const services::Workspace workspace(start_with_settings(options.common));
  const auto removed =
      services::prune_versions(workspace.context(), user(), options.book, options.versions);
  if (removed.empty()) {
    std::cout << "The archive has no version of this book. To remove a candidate, name it.\n";
  } else {
    std::cout << fmt::format("Removed version {}.\n", fmt::join(removed, ", "));
  }
}

}  // namespace platen::cli
