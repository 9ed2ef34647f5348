#include "indexer/remote/canvas_picture.hpp"

#include <algorithm>
#include <cmath>

#include "imaging/encode/encoders.hpp"
#include "indexer/remote/layers.hpp"
#include "support/error.hpp"

namespace platen::indexer {
namespace {

using iiif::Placement;
using iiif::RemoteImage;

constexpr std::size_t most_images = 200;
constexpr Pixels largest_decoded_area = 1'000'000'000;
/// A small, sharp image on a large canvas could ask for any size.
constexpr Pixels largest_enlarged_area = 128'000'000;
constexpr Pixels longest_side = 65'000;
/// Manifests often give all canvases one size, although the scans differ a little.
constexpr double proportion_tolerance = 0.02;
constexpr int jpeg_quality = 95;

struct PlacedImage {
  SelectedImage image;
  Placement placement;
};

double real(Pixels count) {
  return static_cast<double>(count);
}

/// To within one of the canvas's units.
bool fills(const Placement& place, Size canvas) {
  const auto spans = [](double start, double length, Pixels side) {
    const double unit = side == 0 ? 0 : 1.001 / real(side);
    return std::abs(start) <= unit && std::abs(start + length - 1) <= unit;
  };
  return spans(place.x, place.width, canvas.width) && spans(place.y, place.height, canvas.height);
}

bool has_proportions(Size image, Size canvas) {
  const double one = real(image.width) * real(canvas.height);
  const double other = real(image.height) * real(canvas.width);
  const double rounding = real(image.longer_side() + canvas.longer_side());
  return std::abs(one - other) <= (proportion_tolerance * one) + rounding;
}

/// From the bottom up.
std::vector<RemoteImage> shown_images(const iiif::RemoteCanvas& canvas, int presentation_version) {
  std::vector<RemoteImage> shown;
  bool is_filled = false;
  for (const RemoteImage& image : canvas.images) {
    const bool is_whole = fills(image.placement, canvas.size);
    // Version 2 gives no order, so further images of the whole canvas count as other views of it.
    if (is_whole && is_filled && presentation_version == 2) continue;
    is_filled = is_filled || is_whole;
    if (!image.unsupported.empty())
      fail(Fault::damaged_file, "its canvas asks for {}, which cannot be followed",
           image.unsupported);
    shown.push_back(image);
    if (is_whole) shown.back().placement = {};
  }
  if (shown.size() > most_images)
    fail(Fault::damaged_file, "its canvas has more than {} images", most_images);
  return shown;
}

/// In the canvas's proportions, and so large that no image loses detail, if the limits allow.
Size picture_size(const std::vector<PlacedImage>& images, Size canvas, std::string_view asked,
                  std::vector<std::string>& warnings) {
  double scale = 0;
  Pixels area = 0;
  for (const auto& [image, place] : images) {
    const Size own = image.plan.rotated_size();
    scale = std::max({scale, real(own.width) / (place.width * real(canvas.width)),
                      real(own.height) / (place.height * real(canvas.height))});
    area += own.area();
  }
  // A percentage has been taken of each image already.
  const Size room = asked.starts_with("pct:") ? Size{} : room_in(asked, {});
  if (room.width > 0) scale = std::min(scale, real(room.width) / real(canvas.width));
  if (room.height > 0) scale = std::min(scale, real(room.height) / real(canvas.height));
  const double limit =
      std::min(real(longest_side) / real(canvas.longer_side()),
               std::sqrt(real(std::max(largest_enlarged_area, area)) / real(canvas.area())));
  if (scale > limit * 1.001)
    warnings.emplace_back("its sharpest image was reduced to fit the canvas");
  const auto scaled = [&](Pixels side) {
    return std::max<Pixels>(std::llround(real(side) * std::min(scale, limit)), 1);
  };
  return {scaled(canvas.width), scaled(canvas.height)};
}

Rect box_of(const Placement& place, Size picture) {
  const Pixels left = std::llround(place.x * real(picture.width));
  const Pixels top = std::llround(place.y * real(picture.height));
  return Rect::between(
      left, top,
      std::max<Pixels>(std::llround((place.x + place.width) * real(picture.width)), left + 1),
      std::max<Pixels>(std::llround((place.y + place.height) * real(picture.height)), top + 1));
}

/// A JPEG if all the images are, and otherwise a PNG.
std::string paint(const std::vector<PlacedImage>& images, Size size,
                  const std::filesystem::path& scratch_folder, std::vector<std::string>& warnings) {
  std::vector<Layer> layers;
  bool is_jpeg = true;
  for (const auto& [image, place] : images) {
    if (image.pixels->size().area() > largest_decoded_area)
      fail(Fault::damaged_file, "an image has more than a billion pixels");
    const Rect box = box_of(place, size);
    layers.push_back({image.pixels.get(), image.plan, box});
    is_jpeg = is_jpeg && image.format == imaging::MasterFormat::jpeg;
    if (const Size own = image.plan.rotated_size(); !has_proportions(own, box.size())) {
      warnings.push_back(
          fmt::format("an image of {} x {} was stretched to {} x {}, as its canvas says", own.width,
                      own.height, box.width, box.height));
    }
    if (box.clipped_to(Rect::of(size)) != box)
      warnings.emplace_back("an image was cut off at the edge of its canvas");
  }
  const auto rows = painted(size, std::move(layers), {0, imaging::Blocks::discard, scratch_folder});
  Spool file = Spool::in(scratch_folder);
  if (is_jpeg) {
    imaging::write_jpeg(*rows, jpeg_quality, file);
  } else {
    imaging::write_with_vips(*rows, {.format = iiif::Format::png, .scratch_folder = scratch_folder},
                             file);
  }
  return file.read(0, file.size());
}

}  // namespace

FetchedImage canvas_picture(Fetcher& fetcher, const iiif::RemoteCanvas& canvas,
                            const PictureOptions& options) {
  const std::vector<RemoteImage> shown = shown_images(canvas, options.presentation_version);
  FetchedImage picture;
  if (shown.size() < canvas.images.size())
    picture.warnings.emplace_back("of several images of its whole canvas, the first was taken");

  imaging::PixelCaches caches(options.scratch_folder, 0, SIZE_MAX);
  std::vector<PlacedImage> images;
  for (const RemoteImage& image : shown) {
    images.push_back({{fetcher, image, options.referrer, options.size, caches}, image.placement});
    std::ranges::copy(images.back().image.warnings, std::back_inserter(picture.warnings));
  }
  const auto& [first, place] = images.front();
  picture.url = first.url;
  Size size = first.plan.rotated_size();
  const Size shape = canvas.size.area() > 0 ? canvas.size : size;
  if (images.size() > 1 || place != Placement{} || !has_proportions(size, shape)) {
    size = picture_size(images, shape, options.size, picture.warnings);
  } else if (first.is_ready()) {
    picture.bytes = first.bytes->read(0, first.bytes->size());
    return picture;
  }
  picture.bytes = paint(images, size, options.scratch_folder, picture.warnings);
  picture.is_rendered = true;
  return picture;
}

}  // namespace platen::indexer
