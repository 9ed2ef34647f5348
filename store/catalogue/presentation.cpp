#include "store/catalogue/presentation.hpp"

#include <set>

#include <fmt/format.h>

#include "store/library/names.hpp"
#include "support/error.hpp"

namespace platen::store {

iiif::Manifest manifest_of(const Book& book, const std::vector<Page>& pages) {
  const Description& about = book.binding.description;
  iiif::Manifest manifest{.book_id = book.id,
                          .label = about.title,
                          .rights = about.rights,
                          .attribution = about.attribution,
                          .viewing_direction = about.viewing_direction,
                          .collection_path = std::string(folder_of(book.binding.path))};
  if (!about.authors.empty()) manifest.metadata.emplace_back("Author", about.authors);
  for (const auto& [label, value] : {std::pair{"Year", about.year},
                                     {"Language", about.language},
                                     {"DOI", about.doi},
                                     {"ARK", about.ark}}) {
    if (!value.empty()) manifest.metadata.push_back({label, {value}});
  }
  manifest.metadata.insert(manifest.metadata.end(), about.metadata.begin(), about.metadata.end());
  for (const Page& page : pages) manifest.canvases.push_back(canvas_of(page));
  return manifest;
}

iiif::Canvas canvas_of(const Page& page) {
  // Brackets, as cataloguers mark a number that is not printed.
  std::string label =
      page.leaf.label.empty() ? '[' + std::to_string(page.index + 1) + ']' : page.leaf.label;
  return {page.id, std::move(label), page.leaf.scan.size, page.text.words > 0,
          page.pictures.count > 0};
}

std::vector<PlacedIllustration> items_of(const Snapshot& catalogue, const IllustrationSet& set) {
  std::vector<PlacedIllustration> items;
  for (const std::string& id : set.items) {
    try {
      items.push_back(catalogue.living_illustration(id));
    } catch (const Error& error) {
      if (error.fault() != Fault::gone) throw;
    }
  }
  return items;
}

iiif::Manifest manifest_of(const Snapshot& catalogue, const IllustrationSet& set) {
  iiif::Manifest manifest{.book_id = set.id, .label = set.name, .is_set = true};
  if (!set.description.empty()) manifest.metadata.push_back({"Description", {set.description}});
  std::set<std::string> rights;
  std::set<std::string> attributions;
  for (const PlacedIllustration& item : items_of(catalogue, set)) {
    manifest.canvases.push_back(canvas_of(catalogue, item));
    const Description about =
        catalogue.book(item.page.book_id).value_or(Book{}).binding.description;
    rights.insert(about.rights);
    attributions.insert(about.attribution);
  }
  if (manifest.canvases.empty()) fail(Fault::not_found, "The set {} has no illustrations.", set.id);
  if (rights.size() == 1) manifest.rights = *rights.begin();
  attributions.erase("");
  manifest.attribution = fmt::format("{}", fmt::join(attributions, "; "));
  return manifest;
}

iiif::Canvas canvas_of(const Snapshot& catalogue, const PlacedIllustration& found) {
  const auto& [page, record] = found;
  const std::string& description = record.shown.description;
  return {
      .page_id = page.id,
      .label = fmt::format("{}{}{}, page {}", description, description.empty() ? "" : " – ",
                           catalogue.book(page.book_id).value_or(Book{}).binding.description.title,
                           canvas_of(page).label),
      .size = page.leaf.scan.size,
      .illustration_id = record.id,
      .region = record.shown.box.on(page.leaf.scan.size)};
}

std::vector<iiif::Passage> passages_of(const Illustration& record, Size page) {
  const Rect box = record.shown.box.on(page);
  const std::string& description = record.shown.description;
  std::vector<iiif::Passage> passages{
      {record.id,
       fmt::format("[{}]{}{}", record.type(), description.empty() ? "" : " ", description), box}};
  for (const Remark& remark : record.remarks)
    passages.push_back(
        {fmt::format("{}.{}", record.id, remark.number), remark.text, box, remark.uri});
  return passages;
}

}  // namespace platen::store
