#include "services/published/credits.hpp"

#include "iiif/image/tiling.hpp"
#include "imaging/metadata/embedded.hpp"
#include "store/books/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::services {
namespace {

using imaging::Credits;

Credits credits_of(const store::Description& book) {
  const bool is_url = book.rights.starts_with("http://") || book.rights.starts_with("https://");
  return {book.authors, is_url ? "" : book.rights, is_url ? book.rights : "", book.attribution};
}

Credits credits_of(const imaging::Master& master) {
  const imaging::EmbeddedMetadata embedded = imaging::read_embedded_metadata(master.source());
  const auto first = [](const imaging::EmbeddedValue& field) {
    return field.texts.empty() ? "" : field.texts.front().text;
  };
  return {store::in_first_language(embedded.creators.texts), first(embedded.rights),
          first(embedded.rights_url), first(embedded.credit)};
}

Credits with_gaps_filled(Credits credits, const Credits& embedded) {
  if (credits.creators.empty()) credits.creators = embedded.creators;
  if (credits.attribution.empty()) credits.attribution = embedded.attribution;
  // A statement from one source might contradict a licence from the other.
  if (credits.rights.empty() && credits.rights_url.empty()) {
    credits.rights = embedded.rights;
    credits.rights_url = embedded.rights_url;
  }
  return credits;
}

}  // namespace

bool is_download(const iiif::SizeParameter& asked, const iiif::Plan& plan, Size image) {
  using Form = iiif::SizeParameter::Form;
  constexpr Pixels megapixel = 1 << 20;
  const bool is_thumbnail = plan.size.fits_in({iiif::usual_thumbnail, iiif::usual_thumbnail});
  if (plan.region != Rect::of(image) || is_thumbnail) return false;
  return plan.size.area() > megapixel || asked.form == Form::max || asked.form == Form::full;
}

CreditFinder::Pointer CreditFinder::find_fresh(const store::FoundPage& page) {
  const auto credits = found_.find(page.version);
  return credits && credits->time == page.time ? credits : nullptr;
}

CreditFinder::Pointer CreditFinder::open(const std::string& image_id,
                                         const store::PageFinder::Found& found) {
  const store::FoundPage& page = *found.page;
  const Credits given = context_->read([&](const store::Snapshot& now) {
    const auto book = page.book_id.empty() ? std::nullopt : store::find_book(now, page.book_id);
    return book ? credits_of(book->source.description) : Credits{};
  });
  PageCredits made{.time = page.time};
  if (const auto before = found_.find(page.version)) made.embedded = before->embedded;
  const bool has_gaps = given.creators.empty() || given.attribution.empty() ||
                        (given.rights.empty() && given.rights_url.empty());
  try {
    if (has_gaps && !made.embedded) {
      const auto master =
          found.master ? found.master : context_->pages->open(image_id, true).master;
      if (master->master.version() == page.version) made.embedded = credits_of(master->master);
    }
  } catch (const Error&) {
    // Stored tiles stand in for a master that is out of reach.
    if (!page.tiles) throw;
  }
  if (const Credits all = with_gaps_filled(given, made.embedded.value_or(Credits{}));
      all != Credits{}) {
    made.encoded = imaging::encode_credits(all);
    made.hash = sha256_hex(made.encoded.xmp).substr(0, 16);
  }
  auto shared = std::make_shared<const PageCredits>(std::move(made));
  found_.insert(page.version, shared, 1);
  return shared;
}

}  // namespace platen::services
