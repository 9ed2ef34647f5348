#include "server/presentation/annotation_routes.hpp"

#include "iiif/presentation/annotations.hpp"
#include "store/packs/versions.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using iiif::Granularity;
using iiif::Passage;

/// It may have been cited from a version whose OCR read something where this one has nothing.
Passage archived_passage(const Call& call, const store::Page& page, const store::Side& side,
                         Granularity granularity) {
  for (const iiif::PageText& text : call.read([&](const store::Snapshot& now) {
         return store::archived_texts_of(now, call.holdings->context.state, page);
       })) {
    auto passage =
        iiif::find_passage(text.within(side.on(page.leaf.scan.size)), granularity, call.ids.at(1));
    if (passage) return std::move(*passage);
  }
  fail(Fault::not_found, "The page {} has no text in that place.", page.id);
}

Response show_text(const Call& call, Granularity granularity) {
  const iiif::Addresses urls = addresses_of(call);
  const auto [page, side] = call.holdings->side(call.ids.at(0));
  const iiif::PageText text = call.holdings->text_of(page).within(side.on(page.leaf.scan.size));
  if (call.ids.size() == 1)
    return document_response(call, iiif::annotations_json(iiif::passages_of(text, granularity),
                                                          text.size, granularity, side.id(), urls));
  auto passage = iiif::find_passage(text, granularity, call.ids.at(1));
  if (!passage) passage = archived_passage(call, page, side, granularity);
  return document_response(
      call, iiif::annotation_json(*passage, text.size, granularity, side.id(), urls));
}

/// None if the illustration is on the other half of the scan.
std::vector<Passage> passages_on(const store::Side& side, const store::Illustration& record,
                                 Size scan) {
  std::vector<Passage> passages = store::passages_of(record, scan);
  for (Passage& passage : passages) passage.box = side.part_of(passage.box, scan);
  if (passages.front().box.empty()) passages.clear();
  return passages;
}

}  // namespace

Response show_lines(const Call& call) {
  const bool wants_words = call.request->parameter("granularity") == "word";
  return show_text(call, wants_words ? Granularity::word : Granularity::line);
}

Response show_words(const Call& call) {
  return show_text(call, Granularity::word);
}

Response show_illustrations(const Call& call) {
  constexpr auto granularity = Granularity::illustration;
  const iiif::Addresses urls = addresses_of(call);
  const auto shown = call.holdings->side(call.ids.at(0));
  return document_response(call, call.read([&](const store::Snapshot& now) {
    const auto& [page, side] = shown;
    const Size scan = page.leaf.scan.size;
    const Size size = side.on(scan).size();
    std::vector<Passage> passages;
    if (call.ids.size() == 1) {
      for (const store::Illustration& record : now.illustrations_of(page.id).all) {
        if (record.is_listed())
          std::ranges::move(passages_on(side, record, scan), std::back_inserter(passages));
      }
      return iiif::annotations_json(passages, size, granularity, side.id(), urls);
    }
    const std::string& name = call.ids.at(1);
    const auto found = now.living_illustration(name.substr(0, name.find('.')));
    if (found.page.id == page.id) passages = passages_on(side, found.illustration, scan);
    const auto passage = std::ranges::find(passages, name, &Passage::name);
    if (passage == passages.end())
      fail(Fault::not_found, "The page {} has no annotation \"{}\".", page.id, printable(name));
    return iiif::annotation_json(*passage, size, granularity, side.id(), urls);
  }));
}

}  // namespace platen::server
