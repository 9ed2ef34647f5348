#include "services/packs/versions.hpp"

#include <fmt/format.h>

#include "indexer/text/recipe.hpp"
#include "indexer/versions/candidate.hpp"
#include "services/packs/lookups.hpp"
#include "store/books/tallies.hpp"
#include "store/packs/versions.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

using store::PackVersion;
using store::PackVersions;
using store::Snapshot;
using store::VersionStatus;

PackVersions current_versions(const Context& context, const store::Book& book) {
  return context.read([&](const Snapshot& now) { return store::versions_of(now, book.id); });
}

std::string images_text(const store::ImageRecipe& images) {
  return fmt::format("page images of quality {}{}{}{}{}", images.quality,
                     images.dpi == 0 ? "" : fmt::format(" at {} dpi", images.dpi),
                     images.rotation == 0 ? "" : fmt::format(", turned by {}°", images.rotation),
                     images.deskews ? ", deskewed" : "", images.binarises ? ", binarised" : "");
}

/// Without what the version's folder or its place in the history would give it.
PackVersion like_active(const PackVersions& versions) {
  const PackVersion& active = versions.at(versions.active);
  return {.text = active.text, .images = active.images};
}

MadeVersion make_candidate(const Context& context, const store::Book& book, PackVersion version,
                           const VersionRequest& request, bool keeps_text,
                           const ShowProgress& show) {
  version.made_by = request.made_by;
  if (!request.description.empty()) version.description = request.description;
  const auto made = indexer::make_candidate(context, book.id, version, keeps_text, show);
  return {made.number,
          made.is_finished,
          made.problems,
          made.emptied,
          made.emptied > 0 && made.with_text == 0,
          version.images.quality > 0};
}

VersionSwitch switch_to(const Context& context, const store::Book& book, std::uint32_t number,
                        bool is_rollback) {
  const std::uint32_t before = current_versions(context, book).active;
  indexer::switch_version(context, {book.id, number, is_rollback});
  const std::int64_t left = context.read(
      [&](const Snapshot& now) { return store::tally_of(now, book.id).left(store::text_step); });
  const bool wants_text = !current_versions(context, book).at(number).text.sources.empty();
  return {book.source.description.title, number, before, wants_text ? left : 0};
}

}  // namespace

std::vector<StoredVersion> stored_versions(const Context& context, const Principal& principal,
                                           std::string_view book) {
  const std::string id = administered_book(context, principal, book).id;
  return context.read([&](const Snapshot& now) {
    const PackVersions versions = store::versions_of(now, id);
    std::vector<StoredVersion> all;
    for (const PackVersion& record : versions.all) {
      StoredVersion version{record, versions.status_of(record),
                            store::manifest_hash_of(now, id, record.number)};
      if (version.status != VersionStatus::pruned && !version.manifest_sha256.empty())
        version.folder = store::folder_of(context.state, id, versions, record.number);
      all.push_back(std::move(version));
    }
    return all;
  });
}

MadeVersion make_version(const Context& context, const Principal& principal,
                         const VersionRequest& request, const ShowProgress& show) {
  const store::Book book = administered_book(context, principal, request.book);
  PackVersion version = like_active(current_versions(context, book));
  const std::vector<std::string>& sources = request.text_sources;
  Settings settings = context.settings;
  if (!sources.empty()) settings.text.sources = sources;
  const store::TextRecipe asked = indexer::text_recipe(settings, book.source.description);
  if (version.text.sources.empty()) version.text = asked;
  if (!sources.empty()) version.text.sources = asked.sources;
  if (!request.language.empty()) {
    const bool is_tag = request.language.size() == 2 || contains(request.language, "-");
    version.text.language =
        is_tag ? indexer::text_recipe(settings, {.language = request.language}).language
               : request.language;
  }
  version.images = request.images.value_or(version.images);
  version.images.is_read =
      version.images.rotation != 0 || version.images.deskews || version.images.binarises;

  version.description = fmt::format(
      "Text from {}, in {}",
      sources.empty() ? "the same sources" : fmt::format("{}", fmt::join(sources, ", ")),
      version.text.language);
  if (version.images.quality > 0) version.description += "; " + images_text(version.images);
  return make_candidate(context, book, std::move(version), request, false, show);
}

MadeVersion make_page_images(const Context& context, const Principal& principal,
                             const VersionRequest& request, const ShowProgress& show) {
  const store::Book book = administered_book(context, principal, request.book);
  PackVersion version = like_active(current_versions(context, book));
  const bool is_read = version.images.is_read;
  version.images = request.images.value_or(version.images);
  version.images.is_read = is_read;
  version.description = "With " + images_text(version.images);
  return make_candidate(context, book, std::move(version), request, true, show);
}

VersionSwitch activate_version(const Context& context, const Principal& principal,
                               std::string_view book, std::optional<std::uint32_t> number) {
  const store::Book found = administered_book(context, principal, book);
  const std::uint32_t wanted = number.value_or(latest_candidate(current_versions(context, found)));
  if (wanted == 0)
    fail(Fault::not_found,
         "the book has no candidate: make one with platen pack create, or name a version");
  return switch_to(context, found, wanted, false);
}

VersionSwitch roll_back_version(const Context& context, const Principal& principal,
                                std::string_view book) {
  const store::Book found = administered_book(context, principal, book);
  const PackVersions versions = current_versions(context, found);
  const std::uint32_t number = versions.at(versions.active).predecessor;
  if (number == 0)
    fail(Fault::conflict, "version {} has replaced none, so there is nothing to roll back to",
         versions.active);
  return switch_to(context, found, number, true);
}

std::vector<std::uint32_t> prune_versions(const Context& context, const Principal& principal,
                                          std::string_view book,
                                          std::vector<std::uint32_t> numbers) {
  const store::Book found = administered_book(context, principal, book);
  if (numbers.empty()) {
    const PackVersions versions = current_versions(context, found);
    for (const PackVersion& version : versions.all) {
      if (versions.status_of(version) == VersionStatus::archived) numbers.push_back(version.number);
    }
  }
  if (numbers.empty()) return numbers;
  apply_as(context, principal, {store::PruneVersions{found.id, numbers}});
  sealed_versions(context, found.id);  // Sealing removes their files.
  return numbers;
}

}  // namespace platen::services
