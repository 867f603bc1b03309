#include "replay/gl/pixels/packing.h"

#include <vector>

#include "replay/gl/pixels/components.h"
#include "replay/gl/pixels/quick_rows.h"

namespace gltape::gl {
namespace {

raster::Vec4 ToColor(const PixelFormat& format, const double* components) {
  raster::Vec4 color{0, 0, 0, 1};
  for (int c = 0; c < format.components; ++c) {
    const auto value = static_cast<float>(components[c]);
    if (format.channels[c] == kLuminance) {
      color.x = color.y = color.z = value;
    } else {
      color[format.channels[c]] = value;
    }
  }
  return color;
}

void FromColor(const PixelFormat& format, raster::Vec4 color, double* components) {
  for (int c = 0; c < format.components; ++c) {
    const Channel channel = format.channels[c];
    const float value = channel == kLuminance ? color.x + color.y + color.z : color[channel];
    components[c] = raster::Clamp(value, 0.0f, 1.0f);
  }
}

uint32_t ToWord(const PixelFormat& format, const double* components, const Transfer& transfer,
                PixelKind kind) {
  switch (format.kind) {
    case PixelKind::kColor: return raster::PackColor(transfer.Color(ToColor(format, components)));
    case PixelKind::kIndex:
      return kind == PixelKind::kColor ? raster::PackColor(transfer.IndexToColor(components[0]))
                                       : IndexOf(transfer.Index(components[0]));
    case PixelKind::kStencil: return transfer.Stencil(components[0]) << raster::kStencilShift;
    case PixelKind::kDepth: return raster::PackDepth(transfer.Depth(components[0]));
    default:
      return raster::PackDepth(transfer.Depth(components[0])) | transfer.Stencil(components[1])
                                                                    << raster::kStencilShift;
  }
}

void FromWord(const PixelFormat& format, uint32_t word, const Transfer& transfer,
              double* components) {
  switch (format.kind) {
    case PixelKind::kColor:
      return FromColor(format, transfer.Color(raster::UnpackColor(word)), components);
    case PixelKind::kIndex: components[0] = transfer.Index(IndexOf(word)); return;
    case PixelKind::kStencil: components[0] = transfer.Stencil(StencilOf(word)); return;
    case PixelKind::kDepthStencil:
      components[1] = transfer.Stencil(StencilOf(word));
      [[fallthrough]];
    case PixelKind::kDepth: components[0] = transfer.Depth(DepthOf(word));
  }
}

std::vector<double> RowOfComponents(const PixelLayout& layout) {
  return std::vector<double>(static_cast<size_t>(layout.size.width) * layout.format.components);
}

}  // namespace

void Unpack(const PixelLayout& layout, const std::byte* memory, const Transfer& transfer,
            PixelKind kind, raster::Image& image, Offset offset) {
  if (layout.size.empty()) return;
  const RowUnpacker quick = transfer.Changes(kind) ? nullptr : FindRowUnpacker(layout);
  std::vector<double> components = quick ? std::vector<double>() : RowOfComponents(layout);
  ForEachRow(layout.size, [&](int y, int z) {
    const std::byte* row = memory + layout.RowOffset(y, z);
    const std::span words(image.Row(offset.y + y, offset.z + z) + offset.x, layout.size.width);
    if (quick) return quick(row, words);
    ReadComponents(layout, row, components);
    for (size_t x = 0; x < words.size(); ++x) {
      words[x] = ToWord(layout.format, &components[x * layout.format.components], transfer, kind);
    }
  });
}

raster::Image UnpackBitmap(const PixelLayout& layout, const std::byte* memory) {
  raster::Image mask(layout.size.width, layout.size.height);
  const int flip = layout.lsb_first ? 0 : 7;
  ForEachRow(layout.size, [&](int y, int z) {
    const std::byte* row = memory + layout.RowOffset(y, z);
    uint32_t* words = mask.Row(y);
    for (int x = 0, bit = layout.first_bit; x < layout.size.width; ++x, ++bit) {
      words[x] = std::to_integer<uint32_t>(row[bit >> 3]) >> ((bit & 7) ^ flip) & 1;
    }
  });
  return mask;
}

void Pack(const raster::Image& image, const Transfer& transfer, const PixelLayout& layout,
          std::byte* memory) {
  if (layout.size.empty()) return;
  const RowPacker quick = transfer.Changes(layout.format.kind) ? nullptr : FindRowPacker(layout);
  std::vector<double> components = quick ? std::vector<double>() : RowOfComponents(layout);
  ForEachRow(layout.size, [&](int y, int z) {
    std::byte* row = memory + layout.RowOffset(y, z);
    const std::span words(image.Row(y, z), layout.size.width);
    if (quick) return quick(words, row);
    for (size_t x = 0; x < words.size(); ++x) {
      FromWord(layout.format, words[x], transfer, &components[x * layout.format.components]);
    }
    WriteComponents(layout, components, row);
  });
}

}  // namespace gltape::gl
