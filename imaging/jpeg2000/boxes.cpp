#include "imaging/jpeg2000/boxes.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "imaging/jpeg2000/worker/protocol.hpp"

namespace platen::imaging::jpeg2000 {
namespace {

constexpr std::uint64_t largest_header_box = 64 << 20;

struct Box {
  std::string type;
  ByteRange body;
};

Box read_box(const ByteSource& source, std::uint64_t offset, std::uint64_t end) {
  const std::string bytes = source.read(offset, 8) + source.read_at_most(offset + 8, 8);
  Fields fields(bytes, "header of a box");
  std::uint64_t length = fields.u32();
  std::string type(fields.take(4));
  const std::uint64_t header = length == 1 ? 16 : 8;
  if (length == 1) length = fields.number(8);
  if (length == 0 && type != std::string(4, '\0')) length = end - offset;
  if (length < header) fail(Fault::damaged_file, "there is no valid box at byte {}", offset);
  source.require(offset, length);
  return {std::move(type), {offset + header, length - header}};
}

/// The box gives pixels a metre as a fraction times a power of ten, down and then across.
void read_resolution(std::string_view box, Boxes& boxes) {
  if (box.size() < 10) return;
  const auto dpi = [&](std::size_t direction) {
    Fields fields(box.substr(4 * direction), "resolution box");
    const double numerator = fields.u16();
    const double denominator = fields.u16();
    const auto exponent = static_cast<std::int8_t>(box[8 + direction]);
    return denominator == 0 ? 0 : numerator / denominator * std::pow(10.0, exponent) * 0.0254;
  };
  boxes.dpi_down = dpi(0);
  boxes.dpi = dpi(1);
}

void read_header_boxes(const ByteSource& source, ByteRange parent, Boxes& boxes, int depth);

void read_inner_boxes(const ByteSource& source, const Box& outer, Boxes& boxes) {
  try {
    read_header_boxes(source, outer.body, boxes, 1);
  } catch (const Error& error) {
    // The picture does not depend on its resolution.
    if (outer.type != "res " || is_transient(error)) throw;
  }
}

void read_header_boxes(const ByteSource& source, ByteRange parent, Boxes& boxes, int depth) {
  for (std::uint64_t offset = parent.offset; offset + 8 <= parent.end();) {
    const Box box = read_box(source, offset, parent.end());
    const auto body = [&] {
      if (box.body.length > largest_header_box) {
        fail(Fault::damaged_file, "the {} box is too large", box.type);
      }
      return source.read(box.body.offset, box.body.length);
    };
    if (box.type == "colr") boxes.colours.push_back(body());
    if (box.type == "pclr" && boxes.palette.empty()) boxes.palette = body();
    if (box.type == "cmap" && boxes.component_map.empty()) boxes.component_map = body();
    if (box.type == "cdef" && boxes.channel_definitions.empty()) boxes.channel_definitions = body();
    if (box.type == "resc" || (box.type == "resd" && boxes.dpi == 0))
      read_resolution(body(), boxes);
    if ((box.type == "cgrp" || box.type == "res ") && depth == 0) {
      read_inner_boxes(source, box, boxes);
    }
    offset = box.body.end();
  }
}

std::vector<std::vector<std::uint16_t>> read_palette(std::string_view box) {
  Fields fields(box, "palette box");
  const int entries = fields.u16();
  std::vector<std::vector<std::uint16_t>> columns(fields.u8());
  const std::string_view depths = fields.take(columns.size());
  for (int entry = 0; entry < entries; ++entry) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const int bits = std::min((depths[column] & 0x7f) + 1, 38);
      const std::uint64_t most = (std::uint64_t{1} << bits) - 1;
      const std::uint64_t value = std::min(fields.number((bits + 7) / 8), most);
      columns[column].push_back(static_cast<std::uint16_t>(((value * 65535) + (most / 2)) / most));
    }
  }
  return columns;
}

/// The channels in the order that the channel definitions count them.
std::vector<ChannelSource> list_channels(const Boxes& boxes,
                                         std::span<const Component> components) {
  const auto direct = [&](std::size_t index) {
    if (index >= components.size()) fail(Fault::damaged_file, "a channel has no component");
    return ChannelSource{index, sample_bits(components[index])};
  };
  std::vector<ChannelSource> channels;
  if (boxes.palette.empty()) {
    for (std::size_t i = 0; i < components.size(); ++i) channels.push_back(direct(i));
    return channels;
  }
  const auto palette = read_palette(boxes.palette);
  for (Fields map(boxes.component_map, "component mapping box"); !map.done();) {
    ChannelSource channel = direct(map.u16());
    const bool through_palette = map.u8() == 1;
    const std::size_t column = map.u8();
    if (through_palette) {
      if (column >= palette.size()) fail(Fault::damaged_file, "a channel has no palette column");
      channel.palette = palette[column];
    }
    channels.push_back(std::move(channel));
    if (channels.size() > most_components) fail(Fault::damaged_file, "there are too many channels");
  }
  if (channels.empty()) fail(Fault::damaged_file, "the palette has no component mapping");
  return channels;
}

struct Colours {
  ColourSpace space;
  bool ycc = false;
  bool inverted = false;
};

std::optional<Colours> read_colours(std::string_view box, std::size_t channels, int bits) {
  Fields fields(box, "colour box");
  const int method = fields.u8();
  fields.take(2);
  if (method == 1) {
    switch (fields.u32()) {
      case 0:
        // By the standard this is bi-level, with 1 for ink. But OpenJPEG writes it for every space
        // that it has no number for, CMYK among them.
        if (bits == 1 && channels == 1)
          return Colours{.space = {ColourModel::gray}, .inverted = true};
        return channels == 4 ? std::optional(Colours{{ColourModel::cmyk}}) : std::nullopt;
      case 12: return Colours{{ColourModel::cmyk}};
      case 15:
      case 17: return Colours{{ColourModel::gray}};
      case 16: return Colours{{ColourModel::rgb}};
      case 3:
      case 18: return Colours{.space = {ColourModel::rgb}, .ycc = true};
      default: fail(Fault::damaged_file, "its colour space is not supported");
    }
  }
  const std::string_view profile = fields.rest();
  if ((method != 2 && method != 3) || profile.size() < 128) return std::nullopt;
  const std::string_view model = profile.substr(16, 4);
  const auto with = [&](ColourModel m) { return Colours{{m, Alpha::none, std::string(profile)}}; };
  if (model == "GRAY") return with(ColourModel::gray);
  if (model == "RGB ") return with(ColourModel::rgb);
  if (model == "CMYK") return with(ColourModel::cmyk);
  return std::nullopt;
}

/// The first colour box that can be used; failing that, what the components suggest.
Colours choose_colours(const Boxes& boxes, std::span<const Component> components,
                       std::size_t channels) {
  std::exception_ptr unsupported;
  for (const std::string& box : boxes.colours) {
    try {
      const auto colours = read_colours(box, channels, components.front().bits);
      if (!colours || std::cmp_greater(colours->space.colours(), channels)) continue;
      const bool profile_misfits =
          !colours->space.profile.empty() && colours->space.colours() == 1 && channels >= 3;
      if (!profile_misfits) return *colours;
    } catch (const Error&) {
      unsupported = std::current_exception();
    }
  }
  if (unsupported) std::rethrow_exception(unsupported);
  if (channels < 3) return {{ColourModel::gray}};
  const bool has_chroma = components.size() >= 3 && components[1].step != components[0].step;
  return {.space = {ColourModel::rgb}, .ycc = has_chroma};
}

}  // namespace

Boxes read_boxes(const ByteSource& source) {
  Boxes boxes{.codestream = {0, source.size()}};
  if (source.read(0, 2) == "\xff\x4f") return boxes;
  for (std::uint64_t offset = 0; offset < source.size();) {
    const Box box = read_box(source, offset, source.size());
    if (box.type == "jp2c") {
      boxes.codestream = box.body;
      return boxes;
    }
    if (box.type == "jp2h" || box.type == "jpch" || box.type == "jplh") {
      read_header_boxes(source, box.body, boxes, 0);
    }
    if (box.type == "ftbl")
      fail(Fault::damaged_file, "fragmented JPX codestreams are not supported");
    offset = box.body.end();
  }
  fail(Fault::damaged_file, "the file is truncated: it has no codestream");
}

ChannelMapper map_channels(const Boxes& boxes, std::span<const Component> components) {
  const std::vector<ChannelSource> channels = list_channels(boxes, components);
  Colours colours = choose_colours(boxes, components, channels.size());
  const std::size_t count = colours.space.colours();

  std::vector<ChannelSource> sources(channels.begin(), channels.begin() + colours.space.colours());
  std::optional<ChannelSource> alpha;
  if (boxes.channel_definitions.empty()) {
    // Encoders that write no definitions mean one extra channel as alpha.
    if (channels.size() == count + 1) alpha = channels.back();
    colours.space.alpha = alpha ? Alpha::straight : Alpha::none;
  } else {
    Fields fields(boxes.channel_definitions, "channel definition box");
    for (int left = fields.u16(); left > 0; --left) {
      const std::size_t channel = fields.u16();
      const int type = fields.u16();
      const std::size_t colour = fields.u16();
      if (channel >= channels.size()) fail(Fault::damaged_file, "a defined channel is missing");
      if (type == 0 && colour >= 1 && colour <= count) sources[colour - 1] = channels[channel];
      if ((type == 1 || type == 2) && !alpha) {
        alpha = channels[channel];
        colours.space.alpha = type == 1 ? Alpha::straight : Alpha::premultiplied;
      }
    }
  }
  sources.front().inverted = colours.inverted;
  if (alpha) sources.push_back(*alpha);
  return ChannelMapper(
      {colours.space, sources, components.size(), bytes_per_sample(components), colours.ycc});
}

}  // namespace platen::imaging::jpeg2000
