#include "indexer/books/embedded_fields.hpp"

#include <algorithm>

#include "imaging/metadata/embedded.hpp"
#include "indexer/description/file_names.hpp"

namespace platen::indexer {
namespace {

namespace field = store::field;

DescriptionFields fields_in_image(BookInProgress& work, const LibraryFile& image, bool is_scan,
                                  bool with_position) {
  imaging::EmbeddedMetadata found;
  // A failure is the image's, and has been reported.
  work.reader.failure_of(image.path, [&] {
    const auto open = work.open_masters[image.path];
    found = imaging::read_embedded_metadata(*(open ? open : work.reader.bytes_of(image)));
  });
  DescriptionFields fields;
  const auto add = [&](std::string_view name, const imaging::EmbeddedValue& value) {
    // A scanner writes its operator and its own name into Exif.
    if (value.texts.empty() || (is_scan && value.standard == "Exif" && name != field::rights))
      return;
    DescriptionField made =
        name == field::date ? date_field(value.texts.front().text)
                            : DescriptionField{.name = std::string(name), .values = value.texts};
    add_missing(fields,
                with_origin({std::move(made)}, fmt::format("{} ({})", image.path, value.standard)));
  };
  add(field::title, found.title);
  add(field::author, found.creators);
  add(field::summary, found.description);
  add(field::subject, found.subjects);
  add(field::place, found.place);
  add(field::rights, found.rights_url);
  add(field::rights, found.rights);
  add(field::attribution, found.credit);
  if (is_scan) return fields;
  add(field::date, found.date);
  if (with_position && found.position) {
    fields.push_back({.name = std::string(field::nav_place),
                      .details = {{"latitude", fmt::format("{:.6f}", found.position->first)},
                                  {"longitude", fmt::format("{:.6f}", found.position->second)}},
                      .origin = image.path + " (Exif)"});
  }
  return fields;
}

}  // namespace

store::DescriptionFields embedded_fields(BookInProgress& work, bool with_camera_position) {
  const std::vector<DeliveredPage>& pages = work.book->pages;
  if (pages.empty() || !may_be_image(pages.front().master.path)) return {};
  const bool is_scan = work.book->kind != store::BookKind::image;
  // Most scans have no such fields. The last is looked at first, since a book grows at its end.
  DescriptionFields last =
      fields_in_image(work, pages.back().master, is_scan, with_camera_position);
  if (last.empty() || pages.size() == 1) return last;
  DescriptionFields fields = fields_in_image(work, pages.front().master, true, false);
  std::erase_if(fields, [&](const DescriptionField& first) {
    return std::ranges::none_of(last, [&](const DescriptionField& other) {
      return other.name == first.name && other.values == first.values;
    });
  });
  return fields;
}

}  // namespace platen::indexer
