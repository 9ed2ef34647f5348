#include "server/presentation/annotation_routes.hpp"

#include "iiif/presentation/annotations.hpp"
#include "store/packs/versions.hpp"
#include "support/io/spool.hpp"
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

/// A page's words can take a hundred megabytes as annotations, so they are written to a spool.
Response annotation_page(const Call& call, const std::vector<Passage>& passages, Size canvas,
                         Granularity granularity, std::string_view canvas_id) {
  constexpr std::size_t bytes_at_once = 65536;
  const std::filesystem::path scratch = call.holdings->context.state.scratch();
  Spool json = Spool::in(scratch);
  std::string pending;
  iiif::write_annotations(passages, canvas, granularity, canvas_id, addresses_of(call),
                          [&](std::string_view piece) {
                            pending += piece;
                            if (pending.size() < bytes_at_once) return;
                            Lane::checkpoint();
                            json.append(pending);
                            pending.clear();
                          });
  json.append(pending);
  return document_response(call, Document(std::move(json), scratch));
}

Response show_text(const Call& call, Granularity granularity) {
  const iiif::Addresses urls = addresses_of(call);
  const auto [page, side] = call.holdings->side(call.ids.at(0));
  const iiif::PageText text = call.holdings->text_of(page).within(side.on(page.leaf.scan.size));
  if (call.ids.size() == 1)
    return annotation_page(call, iiif::passages_of(text, granularity), text.size, granularity,
                           side.id());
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
  const auto shown = call.holdings->side(call.ids.at(0));
  const store::Page& page = shown.first;
  const store::Side& side = shown.second;
  const Size scan = page.leaf.scan.size;
  const Size size = side.on(scan).size();
  std::vector<Passage> passages;
  if (call.ids.size() == 1) {
    const auto records =
        call.read([&](const store::Snapshot& now) { return now.illustrations_of(page.id).all; });
    for (const store::Illustration& record : records) {
      if (record.is_listed())
        std::ranges::move(passages_on(side, record, scan), std::back_inserter(passages));
    }
    return annotation_page(call, passages, size, granularity, side.id());
  }
  const std::string& name = call.ids.at(1);
  const auto found = call.read([&](const store::Snapshot& now) {
    return now.living_illustration(name.substr(0, name.find('.')));
  });
  if (found.page.id == page.id) passages = passages_on(side, found.illustration, scan);
  const auto passage = std::ranges::find(passages, name, &Passage::name);
  if (passage == passages.end())
    fail(Fault::not_found, "The page {} has no annotation \"{}\".", page.id, printable(name));
  return document_response(
      call, iiif::annotation_json(*passage, size, granularity, side.id(), addresses_of(call)));
}

}  // namespace platen::server
