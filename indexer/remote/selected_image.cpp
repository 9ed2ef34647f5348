#include "indexer/remote/selected_image.hpp"

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/spool.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using Source = iiif::Selection::Source;

iiif::ImageRequest request_for(const iiif::Selection& selection, std::string_view size) {
  if (size.empty()) size = selection.size;
  try {
    // Version 2 has both names for the largest size, and enlarges without a caret.
    return iiif::parse_image_request(iiif::Version::v2, selection.region,
                                     size.empty() ? "full" : trim(size, "^"), selection.rotation,
                                     selection.quality + ".png");
  } catch (const Error& error) {
    fail(Fault::damaged_file, "its selector cannot be followed. {}", error.what());
  }
}

/// The size that a selector's pixels refer to. A service may deliver less, even unasked.
Size full_size_of(Fetcher& fetcher, const iiif::RemoteImage& image, iiif::RemoteService service,
                  const std::string& referrer) {
  std::string cause = "its info.json has none";
  try {
    fetcher.read_info(service, referrer);
  } catch (const Error& error) {
    cause = fmt::format("info.json: {}", error.what());
  }
  if (service.size.area() > 0) return service.size;
  if (image.size.area() > 0 && !image.is_derivative()) return image.size;
  fail(Fault::damaged_file,
       "its service refuses the region {}, and the image's full size is unknown ({})",
       image.selection.region, cause);
}

/// The request is for an image of the size `full`, which has come in the size `delivered`.
iiif::Plan plan_for(const iiif::ImageRequest& request, Size full, Size delivered) {
  iiif::Plan plan = iiif::make_plan(request, full, {.max_area = INT64_MAX / 4});
  const auto across = [&](Pixels x) {
    return ((x * delivered.width) + (full.width / 2)) / full.width;
  };
  const auto down = [&](Pixels y) {
    return ((y * delivered.height) + (full.height / 2)) / full.height;
  };
  const Rect asked = plan.region;
  plan.region =
      Rect::between(across(asked.x), down(asked.y), across(asked.right()), down(asked.bottom()));
  if (plan.region.empty())
    fail(Fault::damaged_file, "its region is less than a pixel of the image");
  // Enlarging would add nothing.
  if (!plan.size.fits_in(plan.region.size())) plan.size = plan.region.size();
  return plan;
}

}  // namespace

imaging::MasterFormat format_of_sound_image(const ByteSource& bytes) {
  const auto format = imaging::detect_format(bytes);
  if (!format) fail(Fault::damaged_file, "it is not an image of a known format");
  if (imaging::seems_unfinished(bytes)) fail(Fault::damaged_file, "the image is cut short");
  std::ignore = imaging::read_stored_image(bytes);
  return *format;
}

SelectedImage::SelectedImage(Fetcher& fetcher, const iiif::RemoteImage& image,
                             const std::string& referrer, const std::string& size,
                             imaging::PixelCaches& caches) {
  const Source source = image.selection.source;
  const iiif::ImageRequest request = request_for(image.selection, image.service ? size : "");
  iiif::RemoteImage whole = image;
  if (source == Source::fragment && !image.id.empty()) {
    whole.id = image.id.substr(0, image.id.find('#'));
    whole.service.reset();
  }

  std::optional<FetchedImage> fetched;
  if (source == Source::none) fetched = fetcher.whole_image(image, referrer, size);
  if (image.service && image.selection.is_for_service())
    fetched = fetcher.image_at(image.url(size), referrer);
  if (!fetched && source == Source::id) fetched = fetcher.image_at(image.id, referrer);
  const bool is_selected = fetched.has_value();
  if (!fetched) fetched = fetcher.whole_image(whole, referrer, "");

  url = std::move(fetched->url);
  warnings = std::move(fetched->warnings);
  const auto spool = std::make_shared<Spool>(Spool::in(caches.scratch_folder));
  spool->append(fetched->bytes);
  bytes = spool;
  format = format_of_sound_image(*bytes);
  pixels = std::make_unique<imaging::Master>(bytes, imaging::read_stored_image(*bytes),
                                             random_hex(8), caches);
  const Size delivered = pixels->size();
  plan = {Rect::of(delivered), delivered};
  if (is_selected) return;
  const bool is_in_pixels = request.region.form == iiif::RegionParameter::Form::pixels;
  const Size full = whole.service && is_in_pixels
                        ? full_size_of(fetcher, image, *whole.service, referrer)
                        : delivered;
  plan = plan_for(request, full, delivered);
}

bool SelectedImage::is_ready() const {
  return plan.region == Rect::of(pixels->size()) && plan.size == pixels->size() &&
         plan.rotation == iiif::Rotation{} && plan.quality == iiif::Quality::color;
}

}  // namespace platen::indexer
