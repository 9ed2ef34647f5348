#include "store/presentation/manifests.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "iiif/presentation/behaviour.hpp"
#include "store/books/records.hpp"
#include "store/books/tables.hpp"
#include "store/contents/records.hpp"
#include "store/contents/tables.hpp"
#include "store/illustrations/records.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/records.hpp"
#include "store/presentation/covers.hpp"
#include "store/presentation/descriptions.hpp"
#include "store/presentation/openings.hpp"
#include "store/presentation/ranges.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

namespace {

bool is_non_paged(const Page& page) {
  // Not by its `type`, which is "plate" once the indexer has found a picture on a fold-out.
  return is_target(page) || page.decided.type.value_or(page.leaf.type) == foldout_type;
}

/// A label that a person or a file has given is left as it is, unless a reviewer chose the type.
bool is_type_shown(const Page& page) {
  const bool has_given_label = !page.decided.number.value_or(page.leaf.label).empty();
  const std::string type = page.type();
  return type != "content" && std::ranges::count(page_types, type) > 0 &&
         (page.decided.type || !has_given_label);
}

/// Decides whether the manifest is paged, and if so pairs its canvases.
void lay_out(iiif::Manifest& manifest, const Book& book, const std::vector<Page>& pages) {
  std::vector<std::string>& behaviour = manifest.description.behaviour;
  if (book.source.kind == BookKind::image) {
    std::erase(behaviour, "paged");
    return;
  }
  const std::string_view given = iiif::layout_among(behaviour);
  if (!given.empty() && given != "paged") return;
  arrange_openings(book, pages, manifest.canvases);
  if (!given.empty()) return;
  if (lacks_openings(manifest.canvases)) {
    for (iiif::Canvas& canvas : manifest.canvases) canvas.fillers.clear();
  } else {
    behaviour.emplace_back("paged");
  }
}

}  // namespace

iiif::Manifest manifest_of(const Book& book, const std::vector<Page>& pages,
                           std::span<const ArticleStart> starts) {
  const Description& about = book.source.description;
  iiif::Manifest manifest{.book_id = book.id,
                          .description = presented(about),
                          .viewing_direction = about.viewing_direction};
  const Page* cover = pages.empty() ? nullptr : &cover_among(book, pages);
  for (const Page& page : pages) {
    if (&page == cover) manifest.cover = manifest.canvases.size();
    for (const Side& side : sides_in_order(book, page))
      manifest.canvases.push_back(canvas_of(page, side, about.is_right_to_left()));
  }
  lay_out(manifest, book, pages);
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
  if (is_type_shown(page)) label += " (" + page.type() + ')';
  return {.page_id = side.id(),
          .label = std::move(label),
          .size = side.on(page.leaf.scan.size).size(),
          .has_text = page.has_text(),
          .has_illustrations = page.pictures.count > 0,
          .stands_alone = side.cut == 0 && page.shows_two_pages(),
          .is_non_paged = side.cut == 0 && is_non_paged(page)};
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
  iiif::Manifest manifest{.book_id = set.id, .is_set = true};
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
  attributions.erase("");
  Description shared{.title = set.name,
                     .rights = rights.size() == 1 ? *rights.begin() : "",
                     .attribution = fmt::format("{}", fmt::join(attributions, "; "))};
  if (!set.description.empty()) shared.metadata.push_back({"Description", {set.description}});
  manifest.description = presented(shared);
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
