#include "server/presentation/annotation_routes.hpp"

#include "iiif/presentation/annotations.hpp"
#include "services/presentation/annotations.hpp"
#include "support/io/spool.hpp"

namespace platen::server {
namespace {

using iiif::Granularity;

/// A page's words can take a hundred megabytes as annotations, so they are written to a spool.
Response annotation_page(const Call& call, const services::CanvasPassages& found,
                         Granularity granularity) {
  constexpr std::size_t bytes_at_once = 65536;
  const std::filesystem::path scratch = call.context->state.scratch();
  Spool json = Spool::in(scratch);
  std::string pending;
  iiif::write_annotations(found.passages, found.size, granularity, found.canvas_id,
                          addresses_of(call), [&](std::string_view piece) {
                            pending += piece;
                            if (pending.size() < bytes_at_once) return;
                            Lane::checkpoint();
                            json.append(pending);
                            pending.clear();
                          });
  json.append(pending);
  return document_response(call, Document(std::move(json), scratch));
}

Response show_annotations(const Call& call, Granularity granularity) {
  const std::string& id = call.ids.at(0);
  if (call.ids.size() == 1) {
    return annotation_page(
        call, services::canvas_passages(*call.context, call.principal, id, granularity),
        granularity);
  }
  const auto [canvas_id, size, passages] =
      services::cited_passage(*call.context, call.principal, id, granularity, call.ids.at(1));
  return document_response(call, iiif::annotation_json(passages.front(), size, granularity,
                                                       canvas_id, addresses_of(call)));
}

}  // namespace

Response show_lines(const Call& call) {
  const bool wants_words = call.request->parameter("granularity") == "word";
  return show_annotations(call, wants_words ? Granularity::word : Granularity::line);
}

Response show_words(const Call& call) {
  return show_annotations(call, Granularity::word);
}

Response show_illustrations(const Call& call) {
  return show_annotations(call, Granularity::illustration);
}

}  // namespace platen::server
