#include "imaging/tiles/tile_index.hpp"

#include "iiif/image/tiling.hpp"
#include "imaging/readers/reader.hpp"
#include "support/error.hpp"
#include "support/io/little_endian.hpp"

namespace platen::imaging {
namespace {

constexpr std::string_view magic = "PLT1";
constexpr std::size_t header_size = 24;
constexpr std::size_t entry_size = 16;
constexpr Pixels largest_whole_page = 128'000'000;

iiif::Policy policy_for(Pixels tile_size) {
  const Pixels side = iiif::facts_of(iiif::Format::jpg).longest_side;
  return {tile_size, largest_whole_page, side, side};
}

std::vector<Size> thumbnail_sizes(Size image, const iiif::Policy& policy) {
  std::vector<Size> sizes{image.reduced(2 * iiif::scale_factors(image, policy).back())};
  sizes.push_back(iiif::thumbnail_size(image, policy));
  // Universal Viewer's and Mirador's.
  for (const std::string_view size : {"90,", "200,", "!120,120", ",120"}) {
    try {
      const auto request =
          iiif::parse_image_request(iiif::Version::v3, "full", size, "0", "default.jpg");
      sizes.push_back(iiif::make_plan(request, image, policy).size);
    } catch (const Error&) {
      continue;  // The page is smaller than that.
    }
  }
  return sizes;
}

}  // namespace

TileIndex::TileIndex(Size image, Layout layout, Pixels tile_size)
    : TileIndex(image, layout, tile_size, thumbnail_sizes(image, policy_for(tile_size))) {}

TileIndex::TileIndex(Size image, Layout layout, Pixels tile_size, std::vector<Size> thumbnails)
    : image_(image),
      layout_(layout),
      policy_(policy_for(tile_size)),
      factors_(iiif::scale_factors(image, policy_)),
      thumbnails_(std::move(thumbnails)) {
  std::size_t count = thumbnails_.size();
  for (const Pixels factor : factors_) count += tile_counts(factor).area() + 1;
  entries_.resize(count);
}

TileIndex TileIndex::parse(std::string_view bytes) {
  const auto require = [](bool holds) {
    if (!holds) fail(Fault::damaged_file, "the index of tiles is not valid");
  };
  require(bytes.size() >= header_size && bytes.starts_with(magic));
  std::string_view rest = bytes.substr(magic.size());
  const auto take = [&](std::size_t count) {
    const std::uint64_t value = read_little_endian(rest.substr(0, count));
    rest.remove_prefix(count);
    return static_cast<Pixels>(value);
  };
  const Size image{take(4), take(4)};
  const Pixels tile_size = take(4);
  const Pixels colours = take(4);
  const std::size_t thumbnail_count = take(4);
  require(8 * thumbnail_count <= rest.size());
  std::vector<Size> thumbnails(thumbnail_count);
  for (Size& size : thumbnails) size = {take(4), take(4)};
  check_dimensions(image);
  require(tile_size > 0 && (colours == 1 || colours == 3) &&
          std::cmp_less(image.reduced(tile_size).area(), rest.size()));
  TileIndex index(image, {static_cast<int>(colours)}, tile_size, std::move(thumbnails));
  require(rest.size() == index.entries_.size() * entry_size);
  for (Entry& entry : index.entries_) {
    entry = {static_cast<std::uint64_t>(take(8)), static_cast<std::uint32_t>(take(4)),
             static_cast<std::uint32_t>(take(4))};
  }
  return index;
}

std::string TileIndex::bytes() const {
  std::string out(magic);
  for (const Pixels value : {image_.width, image_.height, policy_.tile_size,
                             Pixels{layout_.colours}, std::ssize(thumbnails_)}) {
    append_little_endian(out, value, 4);
  }
  for (const Size size : thumbnails_) {
    append_little_endian(out, size.width, 4);
    append_little_endian(out, size.height, 4);
  }
  for (const Entry& entry : entries_) {
    append_little_endian(out, entry.offset, 8);
    append_little_endian(out, entry.size, 4);
    append_little_endian(out, entry.crc32, 4);
  }
  return out;
}

Size TileIndex::tile_counts(Pixels factor) const {
  return image_.reduced(factor * policy_.tile_size);
}

iiif::Plan TileIndex::tile(Pixels factor, Pixels column, Pixels row) const {
  const Rect region = iiif::tile_region(image_, policy_.tile_size, factor, column, row);
  return {region, region.size().reduced(factor)};
}

iiif::Plan TileIndex::whole(Pixels factor) const {
  return {Rect::of(image_), image_.reduced(factor)};
}

std::vector<iiif::Plan> TileIndex::plans() const {
  std::vector<iiif::Plan> all;
  for (const Pixels factor : factors_) {
    const auto [columns, rows] = tile_counts(factor);
    for (Pixels at = 0; at < columns * rows; ++at)
      all.push_back(tile(factor, at % columns, at / columns));
    if (columns * rows > 1 && find(whole(factor))) all.push_back(whole(factor));
  }
  for (const Size size : thumbnails_) all.push_back({Rect::of(image_), size});
  return all;
}

std::string TileIndex::path_of(const iiif::Plan& plan) const {
  const auto [x, y, width, height] = plan.region;
  const std::string region =
      plan.region == Rect::of(image_) ? "full" : fmt::format("{},{},{},{}", x, y, width, height);
  return fmt::format("{}/{},{}/0/default.jpg", region, plan.size.width, plan.size.height);
}

std::optional<std::size_t> TileIndex::place_of(const iiif::Plan& plan) const {
  std::size_t start = 0;
  for (const Pixels factor : factors_) {
    const Size counts = tile_counts(factor);
    const Pixels column = plan.region.x / (factor * policy_.tile_size);
    const Pixels row = plan.region.y / (factor * policy_.tile_size);
    if (plan == tile(factor, column, row)) return start + (row * counts.width) + column;
    start += counts.area();
    if (plan == whole(factor)) return start;
    ++start;
  }
  for (const Size size : thumbnails_) {
    if (plan == iiif::Plan{Rect::of(image_), size}) return start;
    ++start;
  }
  return std::nullopt;
}

const TileIndex::Entry* TileIndex::find(const iiif::Plan& plan) const {
  const auto place = place_of(plan);
  return place && entries_[*place].size > 0 ? &entries_[*place] : nullptr;
}

void TileIndex::put(const iiif::Plan& plan, Entry entry) {
  if (const auto place = place_of(plan)) entries_[*place] = entry;
}

}  // namespace platen::imaging
