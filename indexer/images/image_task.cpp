#include "indexer/images/image_task.hpp"

#include <cmath>
#include <numbers>

#include <leptonica/allheaders.h>

#include "iiif/text/page_text.hpp"
#include "imaging/encode/encoders.hpp"
#include "imaging/render.hpp"
#include "imaging/tiles/make_tiles.hpp"
#include "indexer/images/pix.hpp"
#include "store/encoding/message_fields.hpp"
#include "store/encoding/packing.hpp"
#include "store/packs/files.hpp"
#include "store/packs/verify.hpp"
#include "store/pages/fields.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::indexer {
namespace {

using Transform = std::array<double, 6>;

/// Cameras and converters write 72 or 96 whatever the page.
constexpr int least_credible_dpi = 100;
constexpr Pixels longest_jpeg_side = 65'500;
constexpr Pixels smallest_side = 64;
constexpr float least_skew_confidence = 3;
constexpr double least_skew = 0.1;

/// Then turned clockwise about its middle, which comes to lie in the middle of `to`.
Transform turned(const Transform& t, double degrees, Size from, Size to) {
  const auto exact = [](double value) { return std::round(value * 1e9) / 1e9; };
  const double cos = exact(std::cos(degrees * std::numbers::pi / 180));
  const double sin = exact(std::sin(degrees * std::numbers::pi / 180));
  const double x = t[2] - (static_cast<double>(from.width) / 2);
  const double y = t[5] - (static_cast<double>(from.height) / 2);
  return {(cos * t[0]) - (sin * t[3]),
          (cos * t[1]) - (sin * t[4]),
          (cos * x) - (sin * y) + (static_cast<double>(to.width) / 2),
          (sin * t[0]) + (cos * t[3]),
          (sin * t[1]) + (cos * t[4]),
          (sin * x) + (cos * y) + (static_cast<double>(to.height) / 2)};
}

/// By Sauvola's method, in a window of about a line of text.
PixPointer bitonal(Pix* pix) {
  const PixPointer grey = own(pixConvertTo8(pix, 0));
  const int shorter = std::min(pixGetWidth(pix), pixGetHeight(pix));
  const int tiles = 1 + (std::max(pixGetWidth(pix), pixGetHeight(pix)) / 3000);
  Pix* result = nullptr;
  pixSauvolaBinarizeTiled(grey.get(), std::max(shorter / 100, 7), 0.3F, tiles, tiles, nullptr,
                          &result);
  return own(result);
}

double skew_of(Pix* pix) {
  float degrees = 0;
  float confidence = 0;
  const bool is_found = pixFindSkew(bitonal(pix).get(), &degrees, &confidence) == 0;
  const bool is_worth_it =
      is_found && confidence >= least_skew_confidence && std::abs(degrees) >= least_skew;
  return is_worth_it ? std::round(100 * degrees) / 100.0 : 0;
}

imaging::RowsPointer cleaned(imaging::RowsPointer rows, store::PageImage& image) {
  const store::ImageRecipe& recipe = image.recipe;
  if ((!recipe.deskews && !recipe.binarises) ||
      std::min(image.size.width, image.size.height) < smallest_side)
    return rows;
  setMsgSeverity(L_SEVERITY_NONE);
  PixPointer pix = pix_of(*rows);
  if (recipe.deskews) image.skew = skew_of(pix.get());
  if (image.skew != 0) {
    pix = own(pixRotateAM(pix.get(), static_cast<float>(image.skew * std::numbers::pi / 180),
                          L_BRING_IN_WHITE));
    image.from_page = turned(image.from_page, image.skew, image.size, image.size);
  }
  if (recipe.binarises) pix = own(pixConvertTo8(bitonal(pix.get()).get(), 0));
  return rows_of(std::move(pix));
}

Spool draw(const imaging::Master& master, int scan_dpi, store::PageImage& image,
           const store::StateFolder& state) {
  const store::ImageRecipe& recipe = image.recipe;
  const Size page = master.size();
  if (scan_dpi >= least_credible_dpi) image.dpi = recipe.dpi == 0 ? scan_dpi : recipe.dpi;
  const auto scaled = [&](Pixels length) {
    return image.dpi == 0 ? length
                          : std::max<Pixels>(((length * image.dpi) + (scan_dpi / 2)) / scan_dpi, 1);
  };
  const iiif::Plan plan{Rect::of(page),
                        {scaled(page.width), scaled(page.height)},
                        {.degrees = {recipe.rotation * iiif::Decimal::one}},
                        recipe.binarises ? iiif::Quality::gray : iiif::Quality::color};
  image.size = plan.rotated_size();
  if (image.size.longer_side() > longest_jpeg_side)
    fail(Fault::damaged_file, "its image would be {} pixels long, which is more than JPEG allows",
         image.size.longer_side());
  const auto scale = [](Pixels to, Pixels from) {
    return static_cast<double>(to) / static_cast<double>(from);
  };
  image.from_page =
      turned({scale(plan.size.width, page.width), 0, 0, 0, scale(plan.size.height, page.height), 0},
             recipe.rotation, plan.size, image.size);

  const imaging::RowsPointer rows = cleaned(
      imaging::render_rows(master, plan, {0, imaging::Blocks::share, state.scratch()}), image);
  Spool jpeg = Spool::in(state.scratch());
  imaging::write_jpeg(*rows, recipe.quality, jpeg, image.dpi);
  return jpeg;
}

}  // namespace

store::PageImage run_task(const ImageTask& task, WorkerTools& tools) {
  SourceReader& sources = tools.sources();
  store::PageOpener& opener = tools.opener();
  const store::StateFolder& state = tools.state();
  const store::Page& page = task.page;
  if (page.image && page.has_current_image()) {
    store::PageImage kept = *page.image;
    kept.recipe.is_read = task.recipe.is_read;
    if (kept.recipe == task.recipe &&
        store::fault_of(state.image(page.book_id, kept.sha256), kept.sha256).empty())
      return kept;
  }
  store::PageImage image{.fingerprint = page.leaf.scan.fingerprint, .recipe = task.recipe};
  sources.use(page.leaf.scan.source, page.leaf.scan.stamp, [&](const store::LocatedPage& place) {
    state.require_room();
    const auto bytes = opener.bytes_of(place);
    image.source_sha256 = page.sha256.empty() ? sources.hash_of(place, *bytes) : page.sha256;
    auto opened = opener.open(place, bytes);
    imaging::PixelCaches caches(state.scratch(), imaging::block_cache_for_tiles(opened.image, 512),
                                SIZE_MAX);
    const Spool jpeg = draw({std::move(opened.bytes), std::move(opened.image), "", caches},
                            page.leaf.dpi, image, state);
    image.sha256 = sha256_hex(jpeg);
    image.bytes = jpeg.size();
    const std::filesystem::path path = state.image(page.book_id, image.sha256);
    if (!store::fault_of(path, image.sha256).empty()) store::files::write(path, jpeg);
  });
  return image;
}

Rect on_page(const Rect& box, const store::PageImage& image, Size page) {
  const auto [a, b, c, d, e, f] = image.from_page;
  const double determinant = (a * e) - (b * d);
  Rect around;
  for (const Pixels column : {box.x, box.right()}) {
    for (const Pixels row : {box.y, box.bottom()}) {
      const double x = static_cast<double>(column) - c;
      const double y = static_cast<double>(row) - f;
      around = iiif::united(
          around,
          {std::clamp<Pixels>(std::llround(((e * x) - (b * y)) / determinant), 0, page.width - 1),
           std::clamp<Pixels>(std::llround(((a * y) - (d * x)) / determinant), 0, page.height - 1),
           1, 1});
    }
  }
  return around;
}

PLATEN_FIELDS(ImageTask, page, recipe)

}  // namespace platen::indexer

namespace platen::store {

PLATEN_ENCODED(indexer::ImageTask);
PLATEN_ENCODED(PageImage);

}  // namespace platen::store
