// Pixels in plain rows, as textures hold them and as they enter and leave a surface.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "replay/raster/format.h"

namespace gltape::raster {

// Row 0 is the bottom one. A pixel's words lie side by side.
struct Image {
  Image() = default;
  Image(int columns, int rows, int slices = 1, const Format& pixel_format = kRgba8)
      : width(columns),
        height(rows),
        depth(slices),
        format(&pixel_format),
        words(Offset(0, 0, slices)) {}

  uint32_t* Row(int y, int z = 0) { return words.data() + Offset(0, y, z); }
  const uint32_t* Row(int y, int z = 0) const { return words.data() + Offset(0, y, z); }
  size_t Offset(int x, int y, int z) const {
    return ((static_cast<size_t>(z) * height + y) * width + x) * format->words;
  }

  int width = 0, height = 0, depth = 0;
  const Format* format = &kRgba8;
  std::vector<uint32_t> words;
};

}  // namespace gltape::raster
