#include "services/gallery/preview_card.hpp"

#include "imaging/pictures/card.hpp"
#include "services/gallery/citation.hpp"
#include "services/gallery/illustrations.hpp"
#include "services/published/page.hpp"
#include "support/hash.hpp"

namespace platen::services {

PreviewCard preview_card(const Context& context, const Principal& principal,
                         std::string_view illustration_id, const iiif::Addresses& urls) {
  const IllustrationDetails details = illustration_details(context, principal, illustration_id);
  const store::Page& page = details.found.page;
  const store::Illustration& record = details.found.illustration;
  const Citation citation(details.found, details.book, urls);
  const std::string inputs =
      fmt::format("{} {} {}", record.revision, page.leaf.scan.fingerprint, citation.plain());
  const auto render = [&context, page_id = page.id, box = record.shown.box, citation] {
    Spool card = Spool::holding("");
    with_published_pixels(context, page_id, [&](const imaging::Master& image, const auto& options) {
      card = imaging::render_card(image, box.on(image.size()), citation.title(), citation.source(),
                                  options);
    });
    return card;
  };
  return {sha256_hex(inputs).substr(0, 32), render};
}

}  // namespace platen::services
