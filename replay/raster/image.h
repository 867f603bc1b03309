// Pixels in plain rows, as textures hold them and as they enter and leave a surface.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "replay/raster/linear.h"
#include "replay/raster/portable_math.h"

namespace gltape::raster {

// Every pixel is a word. A colour has red in its low byte and alpha in its high one. A colour index
// takes red's place. A depth has the low 24 bits, and its stencil value the high 8.
inline constexpr uint32_t kAlphaBits = 0xff000000;
inline constexpr uint32_t kDepthBits = 0x00ffffff;
inline constexpr uint32_t kStencilBits = 0xff000000;
inline constexpr int kStencilShift = 24;

constexpr uint32_t PackChannel(float value) {
  return static_cast<uint32_t>(RoundToEven(Clamp(value, 0.0f, 1.0f) * 255));
}
constexpr uint32_t PackColor(Vec4 c) {
  return PackChannel(c.x) | PackChannel(c.y) << 8 | PackChannel(c.z) << 16 | PackChannel(c.w) << 24;
}
constexpr Vec4 UnpackColor(uint32_t word) {
  const auto channel = [word](int shift) { return static_cast<float>(word >> shift & 255) / 255; };
  return {channel(0), channel(8), channel(16), channel(24)};
}
constexpr uint32_t PackDepth(double depth) {
  return Round<uint32_t>(Clamp(depth, 0.0, 1.0) * kDepthBits);
}

// Row 0 is the bottom one.
struct Image {
  Image() = default;
  Image(int columns, int rows, int slices = 1)
      : width(columns), height(rows), depth(slices), words(Offset(0, 0, slices)) {}

  uint32_t* Row(int y, int z = 0) { return words.data() + Offset(0, y, z); }
  const uint32_t* Row(int y, int z = 0) const { return words.data() + Offset(0, y, z); }
  size_t Offset(int x, int y, int z) const {
    return (static_cast<size_t>(z) * height + y) * width + x;
  }

  int width = 0, height = 0, depth = 0;
  std::vector<uint32_t> words;
};

}  // namespace gltape::raster
