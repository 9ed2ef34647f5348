#include "services/presentation/annotations.hpp"

#include <algorithm>

#include "services/permitted.hpp"
#include "services/published/page.hpp"
#include "store/illustrations/tables.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/published/text.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

using iiif::Granularity;
using iiif::Passage;

struct ReadableCanvas {
  store::Page page;
  store::Side side;

  [[nodiscard]] Rect region() const { return side.on(page.leaf.scan.size); }

  /// Passages of the whole scan, in this canvas's pixels and without those on the other half.
  [[nodiscard]] std::vector<Passage> own(std::vector<Passage> passages) const {
    for (Passage& passage : passages) passage.box = side.part_of(passage.box, page.leaf.scan.size);
    std::erase_if(passages, [](const Passage& passage) { return passage.box.empty(); });
    return passages;
  }
};

ReadableCanvas readable_canvas(const Context& context, const Principal& principal,
                               std::string_view id) {
  store::Side side = store::Side::named(id);
  store::Page page = permitted_page(context, principal, Action::read, side.page_id);
  side.page_id = page.id;
  return {std::move(page), std::move(side)};
}

Passage cited_remark(const Context& context, const ReadableCanvas& canvas,
                     const std::string& name) {
  const auto found = context.read([&](const store::Snapshot& now) {
    return store::existing_illustration(now, name.substr(0, name.find('.')));
  });
  if (found.page.id == canvas.page.id) {
    for (Passage& passage :
         canvas.own(store::passages_of(found.illustration, canvas.page.leaf.scan.size))) {
      if (passage.name == name) return std::move(passage);
    }
  }
  fail(Fault::not_found, "The page {} has no annotation \"{}\".", canvas.page.id, printable(name));
}

/// It may have been cited from a version whose OCR read something where this one has nothing.
Passage archived_passage(const Context& context, const ReadableCanvas& canvas,
                         Granularity granularity, const std::string& name) {
  for (const iiif::PageText& text : context.read([&](const store::Snapshot& now) {
         return store::archived_texts_of(now, context.state, canvas.page);
       })) {
    auto passage = iiif::find_passage(text.within(canvas.region()), granularity, name);
    if (passage) return std::move(*passage);
  }
  fail(Fault::not_found, "The page {} has no text in that place.", canvas.page.id);
}

/// A name is a box in the pixels of the page that was cited, whose successor may have another size.
std::string name_on(const Context& context, const ReadableCanvas& canvas, std::string_view cited_id,
                    const std::string& name) {
  const store::Side side = store::Side::named(cited_id);
  if (side.page_id == canvas.page.id) return name;
  const auto cited =
      context.read([&](const store::Snapshot& now) { return store::find_page(now, side.page_id); });
  if (!cited) return name;
  return iiif::scaled_name(name, side.on(cited->leaf.scan.size).size(), canvas.region().size());
}

}  // namespace

CanvasText canvas_text(const Context& context, const Principal& principal,
                       std::string_view canvas_id) {
  const auto [page, side] = readable_canvas(context, principal, canvas_id);
  return {side.id(), published_text(context, page, side)};
}

CanvasPassages canvas_passages(const Context& context, const Principal& principal,
                               std::string_view canvas_id, Granularity granularity) {
  const ReadableCanvas canvas = readable_canvas(context, principal, canvas_id);
  return {canvas.side.id(), canvas.region().size(),
          granularity == Granularity::illustration
              ? canvas.own(published_remarks(context, canvas.page))
              : iiif::passages_of(published_text(context, canvas.page, canvas.side), granularity)};
}

CanvasPassages cited_passage(const Context& context, const Principal& principal,
                             std::string_view canvas_id, Granularity granularity,
                             const std::string& cited_name) {
  const ReadableCanvas canvas = readable_canvas(context, principal, canvas_id);
  const std::string name = granularity == Granularity::illustration
                               ? cited_name
                               : name_on(context, canvas, canvas_id, cited_name);
  auto passage = granularity == Granularity::illustration
                     ? cited_remark(context, canvas, name)
                     : iiif::find_passage(published_text(context, canvas.page, canvas.side),
                                          granularity, name);
  if (!passage) passage = archived_passage(context, canvas, granularity, name);
  return {canvas.side.id(), canvas.region().size(), {std::move(*passage)}};
}

}  // namespace platen::services
