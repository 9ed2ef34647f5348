#include "services/packs/comparison.hpp"

#include "services/packs/lookups.hpp"
#include "services/permitted.hpp"
#include "services/published/page.hpp"
#include "store/contents/tables.hpp"
#include "store/packs/versions.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/io/named_lock.hpp"
#include "support/log.hpp"

namespace platen::services {
namespace {

std::array<std::uint32_t, 2> numbers_for(const std::vector<std::uint32_t>& named,
                                         const store::PackVersions& versions) {
  if (named.size() == 2) return {named[0], named[1]};
  if (named.size() == 1) return {versions.active, named[0]};
  if (const std::uint32_t candidate = latest_candidate(versions))
    return {versions.active, candidate};
  const std::uint32_t before = versions.at(versions.active).predecessor;
  if (before == 0)
    fail(Fault::not_found,
         "the book has no other version to compare with: make one with platen pack create");
  return {before, versions.active};
}

std::string line_image(const imaging::Master& image, const Rect& line,
                       const std::filesystem::path& scratch_folder) {
  constexpr Size room{1000, 60};
  constexpr int quality = 70;
  const Pixels margin = line.height / 6;
  const Rect region =
      Rect::between(line.x - margin, line.y - margin, line.right() + margin, line.bottom() + margin)
          .clipped_to(Rect::of(image.size()));
  if (line.empty() || region.empty()) return "";
  const Spool jpeg = imaging::render(image, iiif::plan_of_crop(region, image.size(), {}, room),
                                     {quality, imaging::Blocks::share, scratch_folder});
  return jpeg.read(0, jpeg.size());
}

}  // namespace

VersionComparison compare_versions(const Context& context, const Principal& principal,
                                   std::string_view book, const std::vector<std::uint32_t>& numbers,
                                   const std::filesystem::path& truth) {
  const std::string id = administered_book(context, principal, book).id;
  sealed_versions(context, id);
  const auto lock =
      NamedLock::take(context.state.locks(), store::pack_lock_name(id), NamedLock::Mode::shared);
  const auto [versions, segmenting] = context.read([&](const store::Snapshot& now) {
    return std::pair(store::versions_of(now, id), store::contents_of(now, id).run.options);
  });
  const std::array<std::uint32_t, 2> both = numbers_for(numbers, versions);
  std::array<std::filesystem::path, 2> folders;
  for (std::size_t side = 0; side < 2; ++side) {
    folders.at(side) = store::folder_of(context.state, id, versions, both.at(side));
    require_recorded_manifest(context, id, both.at(side), folders.at(side));
  }
  return {indexer::Comparison::of(folders, segmenting, truth),
          {versions.at(both[0]), versions.at(both[1])}};
}

std::vector<std::string> line_images(const Context& context, const Principal& principal,
                                     const std::string& page_id, const std::vector<Rect>& lines) {
  require(principal, Action::administer);
  std::vector<std::string> images(lines.size());
  try {
    with_published_pixels(context, page_id, [&](const imaging::Master& image, const auto& options) {
      for (std::size_t i = 0; i < lines.size(); ++i)
        images[i] = line_image(image, lines[i], options.scratch_folder);
    });
  } catch (const Error& error) {
    log::debug(error.what());
  }
  return images;
}

}  // namespace platen::services
