#include "replay/inspect/view/thumbnail.h"

#include <algorithm>
#include <array>

namespace gltape::inspect {
namespace {

constexpr int kTaps = 4;  // Across each pixel of the copy, and down it.

// `word_at(x, y)` is a pixel of the original.
raster::Image Shrink(int width, int height, int side, const auto& word_at) {
  if (width == 0 || height == 0) return {};
  const int longest = std::max({width, height, side});
  raster::Image small(std::max(1, width * side / longest), std::max(1, height * side / longest));
  const auto source = [](int pixel, int tap, int from, int to) {
    return (2 * (pixel * kTaps + tap) + 1) * from / (2 * kTaps * to);
  };
  for (int y = 0; y < small.height; ++y) {
    for (int x = 0; x < small.width; ++x) {
      std::array<uint32_t, 4> sums{};
      for (int tap = 0; tap < kTaps * kTaps; ++tap) {
        const uint32_t word = word_at(source(x, tap % kTaps, width, small.width),
                                      source(y, tap / kTaps, height, small.height));
        for (int i = 0; i < 4; ++i) sums[i] += word >> 8 * i & 255;
      }
      for (int i = 0; i < 4; ++i) small.Row(y)[x] |= sums[i] / (kTaps * kTaps) << 8 * i;
    }
  }
  return small;
}

}  // namespace

raster::Image Thumbnail(const raster::Image& image, int side) {
  return Shrink(image.width, image.height, side, [&](int x, int y) { return image.Row(y)[x]; });
}

raster::Image Thumbnail(raster::Surface& surface, int side) {
  return Shrink(surface.bounds().width(), surface.bounds().height(), side, [&](int x, int y) {
    const raster::Tile& tile = surface.tile({x / raster::kTileSize, y / raster::kTileSize});
    return tile.words() != nullptr ? tile.words()[raster::OffsetInTile(x, y)] : tile.fill();
  });
}

}  // namespace gltape::inspect
