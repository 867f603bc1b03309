#include "replay/gl/pixels/quick_rows.h"

#include <GL/glext.h>

#include <bit>
#include <cstring>

#include "replay/gl/table.h"
#include "replay/raster/image.h"

namespace gltape::gl {
namespace {

static_assert(std::endian::native == std::endian::little, "A word's low byte must come first.");

using Conversion = uint32_t (*)(uint32_t);

constexpr uint32_t Same(uint32_t word) { return word; }
constexpr uint32_t SwapRedAndBlue(uint32_t word) {
  return (word & 0xff00ff00) | (word >> 16 & 0xff) | (word & 0xff) << 16;
}
constexpr uint32_t FromRgb(uint32_t bytes) { return bytes | raster::kAlphaBits; }
constexpr uint32_t FromBgr(uint32_t bytes) { return FromRgb(SwapRedAndBlue(bytes)); }
constexpr uint32_t FromLuminance(uint32_t bytes) { return FromRgb((bytes & 0xff) * 0x010101); }
constexpr uint32_t FromAlpha(uint32_t bytes) { return bytes << 24; }
constexpr uint32_t FromLuminanceAlpha(uint32_t bytes) {
  return (bytes & 0xff) * 0x010101 | FromAlpha(bytes >> 8);
}

// `kConvert` sees a pixel's bytes, with anything above them.
template <size_t kSize, Conversion kConvert>
void UnpackRow(const std::byte* row, std::span<uint32_t> words) {
  // One load is quicker than two for three bytes, but would pass the end of the last pixel.
  const auto load = [row]<size_t kBytes>(size_t x) {
    uint32_t bytes = 0;
    std::memcpy(&bytes, row + x * kSize, kBytes);
    return kConvert(bytes);
  };
  const size_t last = words.size() - 1;
#pragma GCC unroll 4
  for (size_t x = 0; x < last; ++x) words[x] = load.template operator()<std::bit_ceil(kSize)>(x);
  words[last] = load.template operator()<kSize>(last);
}

template <size_t kSize, Conversion kConvert>
void PackRow(std::span<const uint32_t> words, std::byte* row) {
  for (const uint32_t word : words) {
    const uint32_t bytes = kConvert(word);
    std::memcpy(row, &bytes, kSize);
    row += kSize;
  }
}

template <size_t kComponents>
void UnpackFloats(const std::byte* row, std::span<uint32_t> words) {
  for (uint32_t& word : words) {
    raster::Vec4 color{0, 0, 0, 1};
    std::memcpy(&color, row, kComponents * sizeof(float));
    row += kComponents * sizeof(float);
    word = raster::PackColor(color);
  }
}

void CopyIn(const std::byte* row, std::span<uint32_t> words) {
  std::memcpy(words.data(), row, words.size_bytes());
}
void CopyOut(std::span<const uint32_t> words, std::byte* row) {
  std::memcpy(row, words.data(), words.size_bytes());
}

struct ByteFormat {
  GLenum name;
  RowUnpacker unpack;
  RowPacker pack = nullptr;
};

constexpr ByteFormat kByteFormats[] = {
    {GL_RGBA, CopyIn, CopyOut},
    {GL_BGRA, UnpackRow<4, SwapRedAndBlue>, PackRow<4, SwapRedAndBlue>},
    {GL_RGB, UnpackRow<3, FromRgb>, PackRow<3, Same>},
    {GL_BGR, UnpackRow<3, FromBgr>, PackRow<3, SwapRedAndBlue>},
    {GL_LUMINANCE, UnpackRow<1, FromLuminance>},
    {GL_LUMINANCE_ALPHA, UnpackRow<2, FromLuminanceAlpha>},
    {GL_ALPHA, UnpackRow<1, FromAlpha>},
};

const ByteFormat* FindByteFormat(const PixelLayout& layout) {
  const GLenum type = layout.format.type;
  const GLenum in_order = layout.swap_bytes ? GL_UNSIGNED_INT_8_8_8_8 : GL_UNSIGNED_INT_8_8_8_8_REV;
  if (type != GL_UNSIGNED_BYTE && type != in_order) return nullptr;
  return FindRow(kByteFormats, layout.format.name);
}

}  // namespace

RowUnpacker FindRowUnpacker(const PixelLayout& layout) {
  if (layout.format.type == GL_FLOAT && !layout.swap_bytes) {
    if (layout.format.name == GL_RGBA) return UnpackFloats<4>;
    if (layout.format.name == GL_RGB) return UnpackFloats<3>;
  }
  const ByteFormat* format = FindByteFormat(layout);
  return format ? format->unpack : nullptr;
}

RowPacker FindRowPacker(const PixelLayout& layout) {
  const ByteFormat* format = FindByteFormat(layout);
  return format ? format->pack : nullptr;
}

}  // namespace gltape::gl
