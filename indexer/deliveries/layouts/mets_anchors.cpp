#include "indexer/deliveries/layouts/mets_anchors.hpp"

#include <algorithm>

#include "indexer/deliveries/mets/file_locator.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/markup.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::join_path;

struct Anchor {
  std::string path;
  std::shared_ptr<const Parsed<Mets>> parsed;

  [[nodiscard]] const Mets& mets() const { return *parsed->value; }
};

/// The anchor may belong to another delivery.
LibraryFile file_at(DeliveryContext& context, const std::string& path) {
  if (const TreeFile* listed = context.files.at(path)) return *listed;
  LibraryFile found;
  context.reader.failure_of(path, [&] {
    if (const auto file = context.reader.library().open_file(path)) found = {path, file->stamp()};
  });
  return found;
}

std::optional<Anchor> anchor_in(DeliveryContext& context, const LibraryFile& file) {
  if (!file) return std::nullopt;
  auto parsed = context.reader.parsed<Mets>(file, 16, [&] {
    return root_of(*context.reader.bytes_of(file)) == "mets"
               ? read_mets(context.reader.text_of(file))
               : Mets{};
  });
  if (!parsed->value || !parsed->value->pages.empty() || parsed->value->work.empty())
    return std::nullopt;
  return Anchor{file.path, std::move(parsed)};
}

/// The record's id in a reference such as "https://example.org/metsresolver?id=PPN123".
std::string id_in(std::string_view href) {
  const std::string_view last = href.substr(href.find_last_of("=/\\") + 1);
  return std::string(store::extension_of(last) == "xml" ? store::stem_of(last) : last);
}

/// Where Goobi, Kitodo and others keep the anchor that a volume points to.
std::vector<std::string> places_of_anchor(const TreeFile& file, const Mets& mets) {
  const std::string_view folder = store::folder_of(file.path);
  const std::string_view above = store::folder_of(folder);
  std::vector<std::string> places;
  if (mets.anchors.empty()) return places;
  const std::string& href = mets.anchors.front();
  if (auto local = local_path_of(href, folder)) places.push_back(std::move(*local));
  places.push_back(std::string(store::stem_of(file.path)) + "_anchor.xml");
  if (const std::string id = id_in(href); !id.empty()) {
    for (const std::string& place :
         {join_path(folder, id), join_path(above, id), join_path(join_path(above, id), id),
          join_path(above, id + "/mets"), join_path(above, id + "/meta")})
      places.push_back(place + ".xml");
  }
  return places;
}

const Mets::Volume* volume_for(const Anchor& anchor, const TreeFile& file) {
  const std::vector<Mets::Volume>& volumes = anchor.mets().volumes;
  const auto found = std::ranges::find_if(volumes, [&](const Mets::Volume& volume) {
    if (const auto local = local_path_of(volume.href, store::folder_of(anchor.path));
        local == file.path)
      return true;
    const std::string id = name_key(id_in(volume.href));
    return !id.empty() && id != "mets" && id != "meta" &&
           (id == stem_key(file.path) ||
            id == name_key(store::name_of(store::folder_of(file.path))));
  });
  return found == volumes.end() ? nullptr : &*found;
}

std::optional<Anchor> find_anchor(DeliveryContext& context, const TreeFile& file, const Mets& mets,
                                  std::string_view book_path) {
  for (const std::string& place : places_of_anchor(file, mets)) {
    if (auto anchor = anchor_in(context, file_at(context, place))) return anchor;
  }
  for (const std::string_view folder :
       {store::folder_of(book_path), store::folder_of(store::folder_of(book_path))}) {
    for (const TreeFile* other : context.files.in(folder)) {
      if (other == &file || store::extension_of(other->path) != "xml" || other->is_used) continue;
      auto anchor = anchor_in(context, *other);
      if (anchor && volume_for(*anchor, file) != nullptr) return anchor;
    }
  }
  return std::nullopt;
}

/// Whether the anchor's folder holds that work and nothing else.
bool has_folder_to_itself(const FileTree& files, const std::string& anchor,
                          std::string_view book_path) {
  const std::string_view folder = store::folder_of(anchor);
  if (folder.empty() || folder == book_path || !lies_in(book_path, folder)) return false;
  const std::string stem = stem_key(anchor);
  return stem == "mets" || stem == "anchor" ||
         std::ranges::count_if(files.in(folder), [](const TreeFile* file) {
           return store::extension_of(file->path) == "xml";
         }) == 1;
}

/// Beside the work's volumes, and above any folders for years and months.
std::string path_of_series(const store::Description& work, std::string_view book_path) {
  std::string_view folder = store::folder_of(book_path);
  while (is_named_by_date(folder)) folder = store::folder_of(folder);
  std::string name = work.identifier.empty() ? work.title : work.identifier;
  for (const std::string& own : {name, work.title}) {
    if (name_key(store::name_of(folder)) == name_key(own)) return std::string(folder);
  }
  std::ranges::replace(name, '/', ' ');
  return join_path(folder, name);
}

void number_volume(const Anchor& anchor, const TreeFile& file, DeliveredBook& book) {
  const Mets::Volume* volume = volume_for(anchor, file);
  if (volume == nullptr) return;
  // Goobi gives each volume an anchor of its own, in which it is the first.
  const std::string order = anchor.mets().volumes.size() > 1 ? volume->order : "";
  const std::string& label = volume->label.empty() ? order : volume->label;
  if (!label.empty())
    add_missing(book.given, with_origin({text_field(store::field::volume, label)}, anchor.path));
  const auto own = std::ranges::find(book.given, store::field::volume, &DescriptionField::name);
  if (own != book.given.end() && own->detail("order").empty() && parse_integer(order))
    own->details.emplace_back("order", order);
}

}  // namespace

void find_series(DeliveryContext& context, const TreeFile& file, const Mets& mets,
                 DeliveredBook& book) {
  const auto anchor = find_anchor(context, file, mets, book.path);
  Series series{.fields =
                    anchor ? with_origin(anchor->mets().work, anchor->path) : DescriptionFields{}};
  add_missing(series.fields, with_origin(mets.work, file.path));
  // NDNP has the newspaper's title only in a label such as "The Sun (New York), 1905-03-02".
  const std::string date = store::Description::of(mets.fields).date;
  if (const std::size_t cut = mets.label.find(", " + date);
      !date.empty() && cut != std::string::npos)
    add_missing(
        series.fields,
        with_origin({text_field(store::field::title, mets.label.substr(0, cut))}, file.path));
  if (mets.is_of_multi_volume_work || (anchor && anchor->mets().is_of_multi_volume_work))
    add_missing(series.fields,
                with_origin({text_field(store::field::behaviour, "multi-part")}, file.path));

  const std::string href = mets.anchors.empty() ? "" : mets.anchors.front();
  if (!anchor && store::extension_of(href) == "xml" &&
      local_path_of(href, store::folder_of(file.path))) {
    book.problems.push_back(
        {file.path,
         fmt::format(
             "its anchor file {} is missing or cannot be read: put it there, or correct the mptr",
             printable(href))});
  }
  if (anchor) {
    if (book.part == DeliveredBook::Part::whole) book.part = DeliveredBook::Part::volume;
    number_volume(*anchor, file, book);
    if (TreeFile* own = context.files.at(anchor->path)) own->is_used = true;
  }
  const store::Description work = store::Description::of(series.fields);
  if (anchor && has_folder_to_itself(context.files, anchor->path, book.path)) {
    series.path = store::folder_of(anchor->path);
  } else if (!work.title.empty() &&
             (anchor || !mets.anchors.empty() || mets.is_of_multi_volume_work)) {
    series.path = path_of_series(work, book.path);
  }
  if (!series.path.empty() && series.path == book.path) series.path += " (whole work)";
  book.series = std::move(series);
}

std::vector<store::Problem> missing_volumes(DeliveryContext& context, const TreeFile& file,
                                            const Mets& anchor) {
  std::vector<store::Problem> problems;
  for (const Mets::Volume& volume : anchor.volumes) {
    const auto local = local_path_of(volume.href, store::folder_of(file.path));
    if (local && store::extension_of(*local) == "xml" && !file_at(context, *local))
      problems.push_back(
          {file.path,
           fmt::format("line {}: the volume {} is missing: put it there, or correct the mptr",
                       volume.line, printable(volume.href))});
  }
  return problems;
}

}  // namespace platen::indexer
