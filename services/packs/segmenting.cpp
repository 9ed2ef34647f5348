#include "services/packs/segmenting.hpp"

#include "indexer/articles/segment.hpp"
#include "indexer/articles/step.hpp"
#include "services/packs/lookups.hpp"
#include "store/contents/tables.hpp"
#include "store/packs/files.hpp"
#include "support/error.hpp"

namespace platen::services {

std::filesystem::path pack_folder_at(const std::filesystem::path& given) {
  if (given.filename() == "manifest.json" && std::filesystem::exists(given))
    return std::filesystem::absolute(given).parent_path();
  return std::filesystem::exists(given / "manifest.json") ? given : "";
}

PreparedPack prepare_segmenting(const Context& context, const Principal& principal,
                                const std::string& pack, const SegmentRequest& request) {
  const std::filesystem::path given = pack_folder_at(pack);
  const store::Book book =
      administered_book(context, principal, given.empty() ? pack : store::read_pack(given).book_id);
  const std::uint32_t active = sealed_versions(context, book.id).active;
  const std::filesystem::path folder = given.empty() ? context.state.pack(book.id) : given;
  const std::uint32_t number = given.empty() ? active : store::read_pack(given).version;
  if (request.accepts && number != active)
    fail(Fault::conflict, "that is version {}, and only a run on the active one can be accepted",
         number);
  require_recorded_manifest(context, book.id, number, folder);
  if (request.accepts) {
    indexer::segment_book(context, book.id, request.parameters);
    return {context.state.pack(book.id), book.signed_off_at != 0};
  }
  const store::SegmentRun accepted = context.read(
      [&](const store::Snapshot& now) { return store::contents_of(now, book.id).run; });
  const bool is_served = number == active && accepted.accepted_at != 0 &&
                         accepted.options.name == request.parameters.name;
  if (is_served && !request.wants_features &&
      (accepted.options != request.parameters || !request.model.empty()))
    fail(Fault::conflict, "{} is the accepted run: give this one another --name, or --accept it",
         store::segmentation_path(accepted.options));
  return {folder};
}

SegmentedPack segment_pack(const std::filesystem::path& folder, const SegmentRequest& request) {
  const indexer::HeadlineModel model(request.model.empty()
                                         ? std::string(indexer::builtin_headline_model())
                                         : read_file(request.model));
  const auto volume = indexer::Segmentation::of(folder, request.parameters, model);
  if (request.wants_features) return {.features = volume.features_json()};
  SegmentedPack result{.file = folder / store::segmentation_path(request.parameters)};
  if (!request.accepts) store::files::write(result.file, volume.json());
  for (const auto& [boundary, position, areas] : volume.cuts)
    result.starts.push_back({boundary, volume.layouts[position.page].page});
  result.has_text = std::ranges::any_of(volume.layouts, [](const indexer::PageLayout& layout) {
    return layout.page.file("text") != nullptr;
  });
  return result;
}

}  // namespace platen::services
