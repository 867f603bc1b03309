// What a pixel of a surface or an image holds. Storage asks only how many words it has. Whatever
// looks inside those words is chosen by the encoding, in fragment/kernels.cc and planes.cc.
#pragma once

#include <array>
#include <cstdint>

#include "replay/raster/linear.h"
#include "replay/raster/portable_math.h"

namespace gltape::raster {

// One pixel of any format, or a mask for one. Its first word has the low 32 bits.
using PixelBits = __uint128_t;
inline constexpr int kMaxPixelWords = sizeof(PixelBits) / sizeof(uint32_t);
inline constexpr PixelBits kAllBits = ~PixelBits{0};

constexpr uint32_t WordOf(PixelBits pixel, int word) {
  return static_cast<uint32_t>(pixel >> 32 * word);
}

// Where a component lies in a pixel. One that the format lacks has no bits.
struct BitField {
  constexpr uint64_t largest() const { return (uint64_t{1} << bits) - 1; }
  constexpr PixelBits Place(uint64_t value) const { return PixelBits{value & largest()} << shift; }
  constexpr PixelBits mask() const { return Place(largest()); }

  int shift = 0, bits = 0;
};

// Formats are constants, and are told apart by their addresses.
struct Format {
  enum class Encoding : uint8_t { kUnorm8, kDepth24Stencil8 };

  constexpr bool has_depth() const { return depth.bits != 0; }
  constexpr int bytes() const { return words * static_cast<int>(sizeof(uint32_t)); }
  constexpr PixelBits mask() const { return kAllBits >> 32 * (kMaxPixelWords - words); }

  // OpenGL 1.5, sections 2.14.9 and 2.11.1.
  constexpr PixelBits PackColor(Vec4 color) const {
    PixelBits pixel = 0;
    for (int i = 0; i < 4; ++i) {
      const float level = Clamp(color[i], 0.0f, 1.0f) * static_cast<float>(channels[i].largest());
      pixel |= channels[i].Place(static_cast<uint32_t>(RoundToEven(level)));
    }
    return pixel;
  }
  constexpr PixelBits PackDepth(double value) const {
    const double level = Clamp(value, 0.0, 1.0) * static_cast<double>(depth.largest());
    return depth.Place(Round<uint32_t>(level));
  }

  Encoding encoding;
  int words;                           // Of 32 bits, in a pixel.
  std::array<BitField, 4> channels{};  // Red, green, blue and alpha.
  BitField depth{}, stencil{};
};

// A colour index takes red's place.
inline constexpr Format kRgba8 = {.encoding = Format::Encoding::kUnorm8,
                                  .words = 1,
                                  .channels = {{{0, 8}, {8, 8}, {16, 8}, {24, 8}}}};
inline constexpr Format kDepth24Stencil8 = {.encoding = Format::Encoding::kDepth24Stencil8,
                                            .words = 1,
                                            .depth = {0, 24},
                                            .stencil = {24, 8}};

// For code that is written for one of those two.
inline constexpr uint32_t kAlphaBits = WordOf(kRgba8.channels[3].mask(), 0);
inline constexpr uint32_t kDepthBits = WordOf(kDepth24Stencil8.depth.mask(), 0);
inline constexpr uint32_t kStencilBits = WordOf(kDepth24Stencil8.stencil.mask(), 0);
inline constexpr int kStencilShift = kDepth24Stencil8.stencil.shift;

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

}  // namespace gltape::raster
