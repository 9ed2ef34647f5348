#include "imaging/vips/glue.hpp"

#include <algorithm>
#include <mutex>

#include "support/io/spool.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::imaging::vips {
namespace {

int generate_from_spool(VipsRegion* out, void* /*sequence*/, void* user, void* /*unused*/,
                        gboolean* /*stop*/) {
  const VipsRect& area = out->valid;
  const Pixels channels = out->im->Bands;
  try {
    for (Pixels y = area.top; y < area.top + area.height; ++y) {
      static_cast<const Spool*>(user)->read(((y * out->im->Xsize) + area.left) * channels,
                                            VIPS_REGION_ADDR(out, area.left, y),
                                            area.width * channels);
    }
    return 0;
  } catch (const std::exception& error) {
    vips_error("spool", "%s", error.what());
    return -1;
  }
}

}  // namespace

void start() {
  static std::once_flag once;
  std::call_once(once, [] {
    if (VIPS_INIT("platen") != 0) fail(Fault::system, "libvips does not start");
    vips_cache_set_max(0);    // It would keep files open, and replaced ones alive.
    vips_concurrency_set(1);  // The lanes share out the cores.
    g_log_set_handler(
        "VIPS", static_cast<GLogLevelFlags>(G_LOG_LEVEL_WARNING | G_LOG_LEVEL_INFO),
        [](const gchar*, GLogLevelFlags, const gchar* message, gpointer) { log::debug(message); },
        nullptr);
  });
}

void check(int status, Fault fault, std::string_view what) {
  if (status == 0) return;
  const std::unique_ptr<char, decltype(&g_free)> buffer(vips_error_buffer_copy(), g_free);
  std::string cause(trim(buffer.get()).substr(0, 400));
  std::ranges::replace(cause, '\n', ';');
  fail(fault, "{} ({})", what, cause);
}

Image image_from(Rows& rows, const std::filesystem::path& scratch_folder) {
  auto spool = std::make_unique<Spool>(Spool::in(scratch_folder));
  for (Pixels y = 0; y < rows.size().height; ++y) {
    spool->append({reinterpret_cast<const char*>(rows.next()), rows.row_bytes()});
  }

  start();
  Image image(vips_image_new());
  vips_image_init_fields(
      image.get(), static_cast<int>(rows.size().width), static_cast<int>(rows.size().height),
      rows.layout().channels(), VIPS_FORMAT_UCHAR, VIPS_CODING_NONE,
      rows.layout().colours == 1 ? VIPS_INTERPRETATION_B_W : VIPS_INTERPRETATION_sRGB, 72 / 25.4,
      72 / 25.4);
  Spool* const owned_by_image = spool.release();
  g_object_set_data_full(G_OBJECT(image.get()), "spool", owned_by_image,
                         [](gpointer data) { delete static_cast<Spool*>(data); });
  check(vips_image_pipelinev(image.get(), VIPS_DEMAND_STYLE_ANY, nullptr), Fault::system,
        "libvips failed");
  check(vips_image_generate(image.get(), nullptr, generate_from_spool, nullptr, owned_by_image,
                            nullptr),
        Fault::system, "libvips failed");
  return image;
}

RegionReader::RegionReader(const Image& image) : region_(vips_region_new(image.get())) {
  check(region_ ? 0 : -1, Fault::system, "libvips failed");
}

bool RegionReader::prepare(const Rect& area) {
  const VipsRect wanted{static_cast<int>(area.x), static_cast<int>(area.y),
                        static_cast<int>(area.width), static_cast<int>(area.height)};
  return vips_region_prepare(region_.get(), &wanted) == 0;
}

const std::uint8_t* RegionReader::at(Pixels x, Pixels y) const {
  return VIPS_REGION_ADDR(region_.get(), x, y);
}

}  // namespace platen::imaging::vips
