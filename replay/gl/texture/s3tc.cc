#include "replay/gl/texture/s3tc.h"

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <span>

#include "replay/raster/image.h"

namespace gltape::gl {
namespace {

using raster::Vec4;

struct ColorBlock {
  uint16_t ends[2];  // Red, green and blue in 5, 6 and 5 bits.
  uint32_t codes;    // Two bits a texel.
};

// In DXT1 the order of the ends chooses between four colours, and three with black or transparency.
enum class FourthColor : uint8_t { kAlwaysMixed, kMayBeBlack, kMayBeTransparent };

FourthColor FourthColorOf(const InternalFormat& format) {
  if (format.name == GL_COMPRESSED_RGB_S3TC_DXT1_EXT) return FourthColor::kMayBeBlack;
  if (format.name == GL_COMPRESSED_RGBA_S3TC_DXT1_EXT) return FourthColor::kMayBeTransparent;
  return FourthColor::kAlwaysMixed;
}

uint32_t AlphaOf(uint32_t texel) { return texel >> 24; }

uint32_t Expand565(uint32_t end) {
  const uint32_t red = end >> 11, green = end >> 5 & 63, blue = end & 31;
  return (red << 3 | red >> 2) | (green << 2 | green >> 4) << 8 | (blue << 3 | blue >> 2) << 16 |
         raster::kAlphaBits;
}

uint16_t Reduce565(Vec4 color) {
  const auto level = [](float value, double largest) {
    return raster::Round(raster::Clamp(value, 0.0f, 1.0f) * largest);
  };
  return level(color.x, 31) << 11 | level(color.y, 63) << 5 | level(color.z, 31);
}

// `parts` of a with one of b.
uint32_t Mix(uint32_t a, uint32_t b, uint32_t parts) {
  uint32_t mixed = 0;
  for (int shift = 0; shift < 32; shift += 8) {
    mixed |= ((a >> shift & 255) * parts + (b >> shift & 255)) / (parts + 1) << shift;
  }
  return mixed;
}

std::array<uint32_t, 4> ColorPalette(const ColorBlock& block, FourthColor fourth) {
  const uint32_t a = Expand565(block.ends[0]), b = Expand565(block.ends[1]);
  if (fourth == FourthColor::kAlwaysMixed || block.ends[0] > block.ends[1]) {
    return {a, b, Mix(a, b, 2), Mix(b, a, 2)};
  }
  return {a, b, Mix(a, b, 1), fourth == FourthColor::kMayBeBlack ? raster::kAlphaBits : 0};
}

std::array<uint32_t, 8> AlphaPalette(uint32_t a, uint32_t b) {
  std::array<uint32_t, 8> palette = {a, b, 0, 0, 0, 0, 0, 255};
  const uint32_t steps = a > b ? 7 : 5;
  for (uint32_t i = 1; i < steps; ++i) palette[i + 1] = (a * (steps - i) + b * i) / steps;
  return palette;
}

void DecodeAlphas(const InternalFormat& format, uint64_t bits, TexelBlock& texels) {
  const bool is_explicit = format.name == GL_COMPRESSED_RGBA_S3TC_DXT3_EXT;
  const std::array<uint32_t, 8> palette = AlphaPalette(bits & 255, bits >> 8 & 255);
  for (size_t i = 0; i < texels.size(); ++i) {
    const uint32_t alpha =
        is_explicit ? (bits >> 4 * i & 15) * 17 : palette[bits >> (16 + 3 * i) & 7];
    texels[i] = (texels[i] & ~raster::kAlphaBits) | alpha << 24;
  }
}

// The place of the entry at the least `distance`.
template <typename Distance>
uint32_t Nearest(std::span<const uint32_t> palette, Distance distance) {
  uint32_t nearest = 0;
  int least = distance(palette[0]);
  for (uint32_t i = 1; i < palette.size(); ++i) {
    if (const int d = distance(palette[i]); d < least) {
      least = d;
      nearest = i;
    }
  }
  return nearest;
}

int ColorDistance(uint32_t a, uint32_t b) {
  int sum = 0;
  for (int shift = 0; shift < 24; shift += 8) {
    const int difference = static_cast<int>(a >> shift & 255) - static_cast<int>(b >> shift & 255);
    sum += difference * difference;
  }
  return sum;
}

// The ends of the line that best fits the colours: their principal axis, by power iteration.
std::array<Vec4, 2> FitLine(std::span<const Vec4> colors) {
  Vec4 mean{};
  for (const Vec4 color : colors) mean = mean + color * (1.0f / static_cast<float>(colors.size()));
  Vec4 axis{};
  for (const Vec4 color : colors) {
    if (Dot3(color - mean, color - mean) > Dot3(axis, axis)) axis = color - mean;
  }
  for (int round = 0; round < 3; ++round) {
    Vec4 next{};
    for (const Vec4 color : colors) next = next + (color - mean) * Dot3(color - mean, axis);
    axis = Normalize3(next);
  }
  float low = 0, high = 0;
  for (const Vec4 color : colors) {
    low = std::min(low, Dot3(color - mean, axis));
    high = std::max(high, Dot3(color - mean, axis));
  }
  return {mean + axis * low, mean + axis * high};
}

ColorBlock EncodeColors(const TexelBlock& texels, FourthColor fourth) {
  const auto is_hole = [fourth](uint32_t texel) {
    return fourth == FourthColor::kMayBeTransparent && AlphaOf(texel) < 128;
  };
  std::array<Vec4, TexelBlock().size()> colors{};
  size_t count = 0;
  for (const uint32_t texel : texels) {
    if (!is_hole(texel)) colors[count++] = raster::UnpackColor(texel);
  }
  const auto [low, high] = FitLine(std::span(colors).first(count));
  ColorBlock block = {{Reduce565(low), Reduce565(high)}, 0};
  const bool has_holes = count < texels.size();
  if ((block.ends[0] > block.ends[1]) == has_holes) std::swap(block.ends[0], block.ends[1]);

  const std::array<uint32_t, 4> palette = ColorPalette(block, fourth);
  const auto opaque = std::span(palette).first(AlphaOf(palette[3]) == 0 ? 3 : 4);
  for (size_t i = 0; i < texels.size(); ++i) {
    const auto distance = [&](uint32_t color) { return ColorDistance(color, texels[i]); };
    block.codes |= (is_hole(texels[i]) ? 3 : Nearest(opaque, distance)) << 2 * i;
  }
  return block;
}

uint64_t EncodeExplicitAlphas(const TexelBlock& texels) {
  uint64_t bits = 0;
  for (size_t i = 0; i < texels.size(); ++i)
    bits |= uint64_t{(AlphaOf(texels[i]) + 8) / 17} << 4 * i;
  return bits;
}

uint64_t EncodeInterpolatedAlphas(const TexelBlock& texels) {
  const auto [least, most] = std::minmax_element(texels.begin(), texels.end());  // Alpha is on top.
  const std::array<uint32_t, 8> palette = AlphaPalette(AlphaOf(*most), AlphaOf(*least));
  uint64_t bits = palette[0] | palette[1] << 8;
  for (size_t i = 0; i < texels.size(); ++i) {
    const auto distance = [&](uint32_t alpha) {
      return std::abs(static_cast<int>(alpha) - static_cast<int>(AlphaOf(texels[i])));
    };
    bits |= uint64_t{Nearest(palette, distance)} << (16 + 3 * i);
  }
  return bits;
}

}  // namespace

// The colours end a block. Alphas, if they have bytes of their own, begin it.
TexelBlock DecodeBlock(const InternalFormat& format, const std::byte* bytes) {
  ColorBlock colors{};
  std::memcpy(&colors, bytes + format.block_bytes - sizeof colors, sizeof colors);
  const std::array<uint32_t, 4> palette = ColorPalette(colors, FourthColorOf(format));
  TexelBlock texels;
  for (size_t i = 0; i < texels.size(); ++i) texels[i] = palette[colors.codes >> 2 * i & 3];
  if (format.block_bytes > sizeof colors) {
    uint64_t alphas = 0;
    std::memcpy(&alphas, bytes, sizeof alphas);
    DecodeAlphas(format, alphas, texels);
  }
  return texels;
}

void EncodeBlock(const InternalFormat& format, const TexelBlock& texels, std::byte* bytes) {
  const ColorBlock colors = EncodeColors(texels, FourthColorOf(format));
  std::memcpy(bytes + format.block_bytes - sizeof colors, &colors, sizeof colors);
  if (format.block_bytes > sizeof colors) {
    const uint64_t alphas = format.name == GL_COMPRESSED_RGBA_S3TC_DXT3_EXT
                                ? EncodeExplicitAlphas(texels)
                                : EncodeInterpolatedAlphas(texels);
    std::memcpy(bytes, &alphas, sizeof alphas);
  }
}

}  // namespace gltape::gl
