#include "cli/packs/versions.hpp"

#include <iostream>

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <pwd.h>
#include <unistd.h>

#include "cli/packs/open_state.hpp"
#include "cli/progress.hpp"
#include "iiif/or_null.hpp"
#include "indexer/text/recipe.hpp"
#include "indexer/versions/candidate.hpp"
#include "store/catalogue/vocabulary.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/versions.hpp"
#include "store/pages/page_finder.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using store::PackVersion;
using store::PackVersions;
using store::Snapshot;
using store::VersionStatus;

PackVersions versions_of(const OpenState& state, const store::Book& book) {
  return state.read([&](const Snapshot& now) { return now.versions_of(book.id); });
}

std::string user_name() {
  const passwd* user = getpwuid(getuid());
  return user ? user->pw_name : fmt::format("user {}", getuid());
}

std::string images_text(const store::ImageRecipe& images) {
  return fmt::format("page images of quality {}{}{}{}{}", images.quality,
                     images.dpi == 0 ? "" : fmt::format(" at {} dpi", images.dpi),
                     images.rotation == 0 ? "" : fmt::format(", turned by {}°", images.rotation),
                     images.deskews ? ", deskewed" : "", images.binarises ? ", binarised" : "");
}

void switch_to(const OpenState& state, const store::Book& book, std::uint32_t number,
               bool is_rollback) {
  const std::uint32_t before = versions_of(state, book).active;
  indexer::switch_version(state.context(), {book.id, number, is_rollback});
  std::cout << fmt::format("Version {} of {} is active, and version {} is in the archive.\n",
                           number, printable(book.binding.description.title), before);
  const std::int64_t left = state.read(
      [&](const Snapshot& now) { return now.tally(book.id).left(store::JobType::text); });
  const PackVersions versions = versions_of(state, book);
  if (left > 0 && !versions.at(number).text.sources.empty())
    std::cout << fmt::format("It lacks the text of {}, which the indexer will read.\n",
                             counted(left, "page"));
}

enum class Purpose { candidate, new_text, page_images };

bool make(OpenState& state, const VersionOptions& options, const store::Book& book,
          PackVersion version, Purpose purpose) {
  state.open_library(options.library);
  version.made_by = options.made_by.empty() ? user_name() : options.made_by;
  if (!options.description.empty()) version.description = options.description;
  ProgressDisplay display;
  const indexer::Candidate made = indexer::make_candidate(
      state.context(), book.id, version, purpose == Purpose::page_images,
      [&](std::int64_t done, std::int64_t total) { display.show("Pages", done, total); });
  display.clear();
  if (!made.problems.empty()) std::cout << counted(std::ssize(made.problems), "problem") << ":\n";
  print_problems(made.problems);
  if (made.emptied > 0)
    std::cout << fmt::format("It has no text for {} that the active version has text for.\n",
                             counted(made.emptied, "page"));
  const bool is_empty = made.emptied > 0 && made.with_text == 0;
  if (!made.is_finished) {
    std::cout << fmt::format("Version {} is unfinished. The same command does what is left.\n",
                             made.number);
  } else if (purpose != Purpose::candidate && !is_empty) {
    switch_to(state, book, made.number, false);
  } else {
    std::cout << fmt::format(
        "Version {} is a candidate, made in {}. What is served has not changed: see platen pack "
        "compare, and platen pack activate.\n",
        made.number, display.elapsed());
  }
  if (made.is_finished && version.images.quality > 0)
    std::cout << "Images: "
              << (store::folder_of(state.context().state, book.id, versions_of(state, book),
                                   made.number) /
                  "images")
                     .string()
              << '\n';
  return made.problems.empty() && !is_empty;
}

/// Without what the version's folder or its place in the history would give it.
PackVersion like_active(const PackVersions& versions) {
  const PackVersion& active = versions.at(versions.active);
  return {.text = active.text, .images = active.images};
}

}  // namespace

std::uint32_t latest_candidate(const PackVersions& versions) {
  std::uint32_t latest = 0;
  for (const PackVersion& version : versions.all) {
    if (versions.status_of(version) == VersionStatus::candidate) latest = version.number;
  }
  return latest;
}

void list_versions(const VersionOptions& options) {
  const OpenState state(options.common);
  const store::Book book = state.book(options.book);
  const PackVersions versions = versions_of(state, book);
  using Json = nlohmann::ordered_json;
  Json list = Json::array();
  constexpr std::string_view row = "{:>7}  {:16}  {:20}  {:12}  {:12}  {}\n";
  std::string table =
      fmt::format(row, "VERSION", "STATUS", "MADE", "BY", "MANIFEST", "DESCRIPTION");
  for (const PackVersion& version : versions.all) {
    const VersionStatus status = versions.status_of(version);
    const std::string hash = state.read(
        [&](const Snapshot& now) { return store::manifest_hash_of(now, book.id, version.number); });
    const bool has_folder = status != VersionStatus::pruned && !hash.empty();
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
                    {"folder", has_folder ? Json(store::folder_of(state.context().state, book.id,
                                                                  versions, version.number))
                                          : Json()}});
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
  OpenState state(options.common);
  const store::Book book = state.book(options.book);
  PackVersion version = like_active(versions_of(state, book));
  Settings settings = state.context().settings;
  if (!options.sources.empty()) settings.text.sources = options.sources;
  const store::TextRecipe asked = indexer::text_recipe(settings, book.binding.description);
  if (version.text.sources.empty()) version.text = asked;
  if (!options.sources.empty()) version.text.sources = asked.sources;
  if (!options.language.empty()) {
    const bool is_tag = options.language.size() == 2 || contains(options.language, "-");
    version.text.language =
        is_tag ? indexer::text_recipe(settings, {.language = options.language}).language
               : options.language;
  }
  if (options.with_images) version.images = options.images;
  if (options.without_images) version.images = {};
  version.images.is_read =
      version.images.rotation != 0 || version.images.deskews || version.images.binarises;

  version.description =
      fmt::format("Text from {}, in {}",
                  fmt::join(options.sources.empty() ? std::vector<std::string>{"the same sources"}
                                                    : options.sources,
                            ", "),
                  version.text.language);
  if (version.images.quality > 0) version.description += "; " + images_text(version.images);
  return make(state, options, book, std::move(version),
              options.activates ? Purpose::new_text : Purpose::candidate);
}

bool extract_images(const VersionOptions& options) {
  OpenState state(options.common);
  const store::Book book = state.book(options.book);
  PackVersion version = like_active(versions_of(state, book));
  const bool is_read = version.images.is_read;
  version.images = options.images;
  version.images.is_read = is_read;
  version.description = "With " + images_text(version.images);
  return make(state, options, book, std::move(version), Purpose::page_images);
}

void activate(const VersionOptions& options) {
  const OpenState state(options.common);
  const store::Book book = state.book(options.book);
  const std::uint32_t number = options.versions.empty() ? latest_candidate(versions_of(state, book))
                                                        : options.versions.front();
  if (number == 0)
    fail(Fault::not_found,
         "the book has no candidate: make one with platen pack create, or name a version");
  switch_to(state, book, number, false);
}

void roll_back(const VersionOptions& options) {
  const OpenState state(options.common);
  const store::Book book = state.book(options.book);
  const PackVersions versions = versions_of(state, book);
  const std::uint32_t number = versions.at(versions.active).predecessor;
  if (number == 0)
    fail(Fault::conflict, "version {} has replaced none, so there is nothing to roll back to",
         versions.active);
  switch_to(state, book, number, true);
}

void prune(const VersionOptions& options) {
  const OpenState state(options.common);
  const indexer::Context& context = state.context();
  const store::Book book = state.book(options.book);
  const PackVersions versions = versions_of(state, book);
  store::PruneVersions change{book.id, options.versions};
  for (const PackVersion& version : versions.all) {
    if (options.versions.empty() && versions.status_of(version) == VersionStatus::archived)
      change.numbers.push_back(version.number);
  }
  if (change.numbers.empty()) {
    std::cout << "The archive has no version of this book. To remove a candidate, name it.\n";
    return;
  }
  context.catalogue->apply({change});
  store::seal_when_free(*context.catalogue, context.state, book.id,
                        store::recipe_of(context.settings));
  std::cout << fmt::format("Removed version {}.\n", fmt::join(change.numbers, ", "));
}

}  // namespace platen::cli
