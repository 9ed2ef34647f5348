#include "store/presentation/manifests.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "store/books/records.hpp"
#include "store/books/tables.hpp"
#include "store/contents/records.hpp"
#include "store/contents/tables.hpp"
#include "store/illustrations/records.hpp"
#include "store/illustrations/tables.hpp"
#include "store/library/names.hpp"
#include "store/pages/records.hpp"
#include "store/presentation/ranges.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

namespace {

/// Viewers pair the canvases from the second on. So that the halves of a spread face each other,
/// the canvas before them may have to stand alone.
std::vector<iiif::Canvas> canvases_of(const Book& book, const std::vector<Page>& pages) {
  std::vector<iiif::Canvas> canvases;
  bool opens_pair = false;
  for (auto page = pages.begin(); page != pages.end(); ++page) {
    const bool is_paired = page + 1 != pages.end() && page->spread_with() == page[1].id;
    if ((is_paired || page->decided.cut > 0) && !opens_pair && !canvases.empty()) {
      canvases.back().stands_alone = true;
      opens_pair = true;
    }
    for (const Side& side : sides_in_order(book, *page)) {
      canvases.push_back(canvas_of(*page, side, book.source.description.is_right_to_left()));
      opens_pair = canvases.back().stands_alone || !opens_pair;
    }
  }
  return canvases;
}

}  // namespace

iiif::Manifest manifest_of(const Book& book, const std::vector<Page>& pages,
                           std::span<const ArticleStart> starts) {
  const Description& about = book.source.description;
  iiif::Manifest manifest{.book_id = book.id,
                          .label = about.title,
                          .rights = about.rights,
                          .attribution = about.attribution,
                          .viewing_direction = about.viewing_direction,
                          .collection_path = std::string(folder_of(book.source.path))};
  if (!about.authors.empty()) manifest.metadata.emplace_back("Author", about.authors);
  for (const auto& [label, value] : {std::pair{"Year", about.year},
                                     {"Language", about.language},
                                     {"DOI", about.doi},
                                     {"ARK", about.ark}}) {
    if (!value.empty()) manifest.metadata.push_back({label, {value}});
  }
  manifest.metadata.insert(manifest.metadata.end(), about.metadata.begin(), about.metadata.end());
  manifest.canvases = canvases_of(book, pages);
  manifest.contents = contents_of(book, pages, starts);
  return manifest;
}

iiif::Canvas canvas_of(const Page& page) {
  return canvas_of(page, {page.id}, false);
}

iiif::Canvas canvas_of(const Page& page, const Side& side, bool is_right_to_left) {
  std::string label = label_of(page);
  if (side.cut > 0) {
    constexpr std::string_view range_dash = "–";
    const bool is_second = side.is_right != is_right_to_left;
    const std::string_view dash = contains(label, range_dash) ? range_dash : "-";
    const std::size_t middle = label.find(dash);
    if (middle == std::string::npos) {
      label += is_second ? 'b' : 'a';
    } else {
      label = trim(is_second ? label.substr(middle + dash.size()) : label.substr(0, middle));
    }
  }
  const std::string type = page.type();
  if (type != "content" && std::ranges::count(page_types, type) > 0) label += " (" + type + ')';
  return {side.id(),       std::move(label),        side.on(page.leaf.scan.size).size(),
          page.has_text(), page.pictures.count > 0, side.cut == 0 && page.shows_two_pages()};
}

std::vector<PlacedIllustration> items_of(const Snapshot& catalogue, const IllustrationSet& set) {
  std::vector<PlacedIllustration> items;
  for (const std::string& id : set.items) {
    try {
      items.push_back(existing_illustration(catalogue, id));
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
        find_book(catalogue, item.page.book_id).value_or(Book{}).source.description;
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
  return {.page_id = page.id,
          .label = fmt::format(
              "{}{}{}, page {}", description, description.empty() ? "" : " – ",
              find_book(catalogue, page.book_id).value_or(Book{}).source.description.title,
              label_of(page)),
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
