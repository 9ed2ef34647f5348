#include "iiif/presentation/content_state.hpp"

#include "iiif/presentation/annotations.hpp"
#include "support/text/base64.hpp"

namespace platen::iiif {

std::string encoded_content_state(std::string_view book_id, std::string_view page_id,
                                  const Rect& region, const Addresses& urls) {
  PresentationWriter json(urls);
  json.object("", [&] {
    json.text("type", "Annotation");
    json.texts("motivation", {"contentState"});
    json.object("target", [&] {
      json.identify(urls.canvas(page_id) + "#xywh=" + name_of(region), "", "Canvas");
      json.single("partOf", [&] { json.identify(urls.manifest(book_id), "", "Manifest"); });
    });
  });
  return base64url(percent_encode(json.take()));
}

}  // namespace platen::iiif
