#include "store/catalogue/presentation.hpp"

#include "store/library/names.hpp"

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
  return {page.id, std::move(label), page.leaf.scan.size, page.text.words > 0};
}

}  // namespace platen::store
