#include "store/catalogue/presentation.hpp"

namespace platen::store {

iiif::Manifest manifest_of(const Book& book, std::string url) {
  const Description& about = book.binding.description;
  iiif::Manifest manifest{.id = std::move(url),
                          .label = about.title,
                          .rights = about.rights,
                          .attribution = about.attribution,
                          .viewing_direction = about.viewing_direction};
  if (!about.authors.empty()) manifest.metadata.emplace_back("Author", about.authors);
  for (const auto& [label, value] : {std::pair{"Year", about.year},
                                     {"Language", about.language},
                                     {"DOI", about.doi},
                                     {"ARK", about.ark}}) {
    if (!value.empty()) manifest.metadata.push_back({label, {value}});
  }
  manifest.metadata.insert(manifest.metadata.end(), about.metadata.begin(), about.metadata.end());
  return manifest;
}

iiif::Canvas canvas_of(const Page& page, std::string url) {
  // Brackets, as cataloguers mark a number that is not printed.
  std::string label =
      page.leaf.label.empty() ? '[' + std::to_string(page.index + 1) + ']' : page.leaf.label;
  return {std::move(url), std::move(label), page.leaf.scan.size};
}

}  // namespace platen::store
