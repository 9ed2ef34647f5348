#include "indexer/deliveries/forms/likeness.hpp"

#include <cmath>

namespace platen::indexer {
namespace {

using imaging::GreyImage;

/// Fine enough to show where the lines of a page begin and end.
constexpr Size compared_size{96, 96};
/// Another page of the same book stays well below this, and a bitonal copy above it.
constexpr double least_correlation = 0.75;
/// A picture with less contrast is a blank page.
constexpr double least_contrast = 0.004;

/// Calls `use` with the picture as a master. False if it cannot be read.
bool with_master(FileReader& reader, PictureSource picture,
                 const std::function<void(const imaging::Master&)>& use) {
  return !reader.failure_of(picture.file->path, [&] {
    store::LocatedPage page = reader.open(*picture.file);
    page.source.number = picture.number;
    const auto bytes = reader.opener().bytes_of(page);
    if (reader.opener().tiff_pages_of(page, *bytes)->pages.size() > 1) return;
    auto opened = reader.opener().open(page, bytes);
    imaging::PixelCaches caches(reader.scratch(), 0, SIZE_MAX);
    use({std::move(opened.bytes), std::move(opened.image), "", caches});
  });
}

/// Without the lighting and the margins, which all pages of a book share.
std::optional<GreyImage> details_of(FileReader& reader, PictureSource picture) {
  std::optional<GreyImage> details;
  with_master(reader, picture, [&](const imaging::Master& master) {
    const Size size{std::min(master.size().width, 2 * compared_size.width),
                    std::min(master.size().height, 2 * compared_size.height)};
    const GreyImage small =
        GreyImage::of(master, Rect::of(master.size()), size, {.scratch_folder = reader.scratch()})
            .part(Rect::of(size), compared_size);
    const GreyImage background = small.blurred(3);
    details = small.blurred(0.7);
    for (std::size_t i = 0; i < small.values.size(); ++i)
      details->values[i] -= background.values[i];
  });
  return details;
}

double mean_product(const GreyImage& one, const GreyImage& other) {
  double sum = 0;
  for (std::size_t i = 0; i < one.values.size(); ++i) sum += one.values[i] * other.values[i];
  return sum / static_cast<double>(one.values.size());
}

}  // namespace

std::optional<Size> size_of_picture(FileReader& reader, PictureSource picture) {
  std::optional<Size> size;
  with_master(reader, picture, [&](const imaging::Master& master) { size = master.size(); });
  return size;
}

bool have_same_shape(Size one, Size other) {
  const auto shape = [](Size size) {
    return std::log(static_cast<double>(size.width) / static_cast<double>(size.height));
  };
  const Pixels shortest = std::min({one.width, one.height, other.width, other.height});
  const double rounding = 2.0 / static_cast<double>(shortest);
  return std::abs(shape(one) - shape(other)) < 0.005 + rounding;
}

bool look_alike(FileReader& reader, PictureSource one, PictureSource other) {
  const auto first = details_of(reader, one);
  const auto second = first ? details_of(reader, other) : std::nullopt;
  if (!first || !second) return false;
  const double first_contrast = std::sqrt(mean_product(*first, *first));
  const double second_contrast = std::sqrt(mean_product(*second, *second));
  if (std::max(first_contrast, second_contrast) < least_contrast) return true;
  return mean_product(*first, *second) > least_correlation * first_contrast * second_contrast;
}

}  // namespace platen::indexer
