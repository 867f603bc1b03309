#include "replay/gl/texture/internal_format.h"

#include "replay/gl/table.h"
#include "replay/raster/image.h"

namespace gltape::gl {
namespace {

constexpr InternalFormat Alpha(GLenum name) { return {name, GL_ALPHA, {0, 0, 0, 8}}; }
constexpr InternalFormat Luminance(GLenum name) { return {name, GL_LUMINANCE, {8, 8, 8, 0}}; }
constexpr InternalFormat LuminanceAlpha(GLenum name, uint8_t bits = 8) {
  return {name, GL_LUMINANCE_ALPHA, {bits, bits, bits, bits}};
}
constexpr InternalFormat Intensity(GLenum name) { return {name, GL_INTENSITY, {8, 8, 8, 8}}; }
constexpr InternalFormat Rgb(GLenum name, uint8_t bits = 8) {
  return {name, GL_RGB, {bits, bits, bits, 0}};
}
constexpr InternalFormat Rgba(GLenum name, uint8_t bits = 8) {
  return {name, GL_RGBA, {bits, bits, bits, bits}};
}
constexpr InternalFormat Depth(GLenum name, uint8_t bits = 24) {
  return {name, GL_DEPTH_COMPONENT, {}, bits};
}
constexpr InternalFormat DepthStencil(GLenum name) { return {name, GL_DEPTH_STENCIL, {}, 24, 8}; }
constexpr InternalFormat Stencil(GLenum name) { return {name, GL_STENCIL_INDEX, {}, 0, 8}; }
constexpr InternalFormat Compressed(InternalFormat format, uint8_t block_bytes) {
  format.block_bytes = block_bytes;
  return format;
}

// clang-format off
constexpr InternalFormat kFormats[] = {
    Rgba(GL_RGBA), Rgba(4), Rgba(GL_RGBA8), Rgba(GL_RGBA12), Rgba(GL_RGBA16),
    Rgba(GL_RGBA2, 4), Rgba(GL_RGBA4, 4), Rgba(GL_COMPRESSED_RGBA),
    {GL_RGB5_A1, GL_RGBA, {5, 5, 5, 1}}, {GL_RGB10_A2, GL_RGBA, {8, 8, 8, 2}},

    Rgb(GL_RGB), Rgb(3), Rgb(GL_RGB8), Rgb(GL_RGB10), Rgb(GL_RGB12), Rgb(GL_RGB16),
    Rgb(GL_RGB4, 4), Rgb(GL_RGB5, 5), Rgb(GL_COMPRESSED_RGB),
    {GL_R3_G3_B2, GL_RGB, {3, 3, 2, 0}}, {GL_RGB565, GL_RGB, {5, 6, 5, 0}},

    Alpha(GL_ALPHA), Alpha(GL_ALPHA4), Alpha(GL_ALPHA8), Alpha(GL_ALPHA12), Alpha(GL_ALPHA16),
    Alpha(GL_COMPRESSED_ALPHA),

    Luminance(GL_LUMINANCE), Luminance(1), Luminance(GL_LUMINANCE4), Luminance(GL_LUMINANCE8),
    Luminance(GL_LUMINANCE12), Luminance(GL_LUMINANCE16), Luminance(GL_COMPRESSED_LUMINANCE),

    LuminanceAlpha(GL_LUMINANCE_ALPHA), LuminanceAlpha(2), LuminanceAlpha(GL_LUMINANCE4_ALPHA4, 4),
    LuminanceAlpha(GL_LUMINANCE6_ALPHA2), LuminanceAlpha(GL_LUMINANCE8_ALPHA8),
    LuminanceAlpha(GL_LUMINANCE12_ALPHA4), LuminanceAlpha(GL_LUMINANCE12_ALPHA12),
    LuminanceAlpha(GL_LUMINANCE16_ALPHA16), LuminanceAlpha(GL_COMPRESSED_LUMINANCE_ALPHA),

    Intensity(GL_INTENSITY), Intensity(GL_INTENSITY4), Intensity(GL_INTENSITY8),
    Intensity(GL_INTENSITY12), Intensity(GL_INTENSITY16), Intensity(GL_COMPRESSED_INTENSITY),

    Depth(GL_DEPTH_COMPONENT), Depth(GL_DEPTH_COMPONENT16, 16), Depth(GL_DEPTH_COMPONENT24),
    Depth(GL_DEPTH_COMPONENT32), DepthStencil(GL_DEPTH_STENCIL), DepthStencil(GL_DEPTH24_STENCIL8),

    Stencil(GL_STENCIL_INDEX), Stencil(GL_STENCIL_INDEX1), Stencil(GL_STENCIL_INDEX4),
    Stencil(GL_STENCIL_INDEX8), Stencil(GL_STENCIL_INDEX16),

    Compressed(Rgb(GL_COMPRESSED_RGB_S3TC_DXT1_EXT), 8),
    Compressed(Rgba(GL_COMPRESSED_RGBA_S3TC_DXT1_EXT), 8),
    Compressed(Rgba(GL_COMPRESSED_RGBA_S3TC_DXT3_EXT), 16),
    Compressed(Rgba(GL_COMPRESSED_RGBA_S3TC_DXT5_EXT), 16),
};
// clang-format on

GLenum SizedFormatFor(GLenum requested, GLenum type) {
  const bool rgb = requested == GL_RGB || requested == 3;
  const bool rgba = requested == GL_RGBA || requested == 4;
  switch (type) {
    case GL_UNSIGNED_BYTE_3_3_2:
    case GL_UNSIGNED_BYTE_2_3_3_REV: return rgb ? GL_R3_G3_B2 : requested;
    case GL_UNSIGNED_SHORT_5_6_5:
    case GL_UNSIGNED_SHORT_5_6_5_REV: return rgb ? GL_RGB565 : requested;
    case GL_UNSIGNED_SHORT_4_4_4_4:
    case GL_UNSIGNED_SHORT_4_4_4_4_REV: return rgba ? GL_RGBA4 : requested;
    case GL_UNSIGNED_SHORT_5_5_5_1:
    case GL_UNSIGNED_SHORT_1_5_5_5_REV: return rgba ? GL_RGB5_A1 : requested;
    default: return requested;
  }
}

bool IsCoarse(uint8_t bits) { return bits > 0 && bits < 8; }

// The narrowest channel of every format with a narrow one is blue or alpha.
bool IsCoarse(const InternalFormat& format) {
  return IsCoarse(format.bits[kBlue]) || IsCoarse(format.bits[kAlpha]);
}

void Coarsen(std::span<uint32_t> words, int shift, int bits) {
  const uint32_t largest = (1u << bits) - 1;
  for (uint32_t& word : words) {
    const uint32_t level = ((word >> shift & 255) * largest + 127) / 255;
    word = (word & ~(255u << shift)) | (level * 255 + largest / 2) / largest << shift;
  }
}

// Each word keeps `kept`, gains `set`, and has its red wherever `spread` has a 1.
void Rearrange(std::span<uint32_t> words, uint32_t kept, uint32_t set, uint32_t spread = 0) {
  for (uint32_t& word : words) word = (word & kept) | set | (word & 255) * spread;
}

void DropChannels(GLenum base, std::span<uint32_t> words) {
  switch (base) {
    case GL_RGB: return Rearrange(words, ~0u, raster::kAlphaBits);
    case GL_ALPHA: return Rearrange(words, raster::kAlphaBits, 0);
    case GL_LUMINANCE: return Rearrange(words, 0, raster::kAlphaBits, 0x010101);
    case GL_LUMINANCE_ALPHA: return Rearrange(words, raster::kAlphaBits, 0, 0x010101);
    case GL_INTENSITY: return Rearrange(words, 0, 0, 0x01010101);
    case GL_DEPTH_COMPONENT: return Rearrange(words, raster::kDepthBits, 0);
    default: return;
  }
}

}  // namespace

PixelKind InternalFormat::kind() const {
  if (has_depth()) return has_stencil() ? PixelKind::kDepthStencil : PixelKind::kDepth;
  return has_stencil() ? PixelKind::kStencil : PixelKind::kColor;
}

const InternalFormat* FindInternalFormat(GLenum name) { return FindRow(kFormats, name); }

const InternalFormat& ChooseFormat(const InternalFormat& requested, GLenum type,
                                   bool may_compress) {
  GLenum name = SizedFormatFor(requested.name, type);
  if (IsGenericCompressed(name)) name = requested.base;
  if (may_compress && requested.name == GL_COMPRESSED_RGB) name = GL_COMPRESSED_RGB_S3TC_DXT1_EXT;
  if (may_compress && requested.name == GL_COMPRESSED_RGBA) name = GL_COMPRESSED_RGBA_S3TC_DXT5_EXT;
  return *FindInternalFormat(name);
}

bool IsGenericCompressed(GLenum name) {
  return name >= GL_COMPRESSED_ALPHA && name <= GL_COMPRESSED_RGBA;
}

void Conform(const InternalFormat& format, std::span<uint32_t> words) {
  DropChannels(format.base, words);
  for (int channel = kRed; channel <= kAlpha; ++channel) {
    if (IsCoarse(format.bits[channel])) Coarsen(words, 8 * channel, format.bits[channel]);
  }
}

uint32_t StoredBits(const InternalFormat& format) {
  return (format.has_color() ? ~raster::kAlphaBits : 0) |
         (format.has_alpha() ? raster::kAlphaBits : 0);
}

uint32_t BlankWord(const InternalFormat& format) {
  return format.has_color() && !format.has_alpha() ? raster::kAlphaBits : 0;
}

bool AlreadyConforms(const InternalFormat& format, const PixelFormat& source) {
  if (IsCoarse(format)) return false;
  return format.base == GL_RGBA || format.base == source.name ||
         (format.base == GL_RGB && (source.name == GL_BGR || source.name == GL_LUMINANCE));
}

void PrepareForQuery(const InternalFormat& format, std::span<uint32_t> words) {
  if (format.base == GL_LUMINANCE_ALPHA) {
    Rearrange(words, raster::kAlphaBits, 0, 1);
  } else if (format.base == GL_LUMINANCE || format.base == GL_INTENSITY) {
    Rearrange(words, 0, raster::kAlphaBits, 1);
  }
}

int ComponentBits(const InternalFormat* format, GLenum component) {
  if (!format) return 0;
  // llvmpipe reports 4 bits for S3TC.
  const auto bits_if = [&](bool present, int channel) {
    return present ? format->bits[channel] / (format->is_compressed() ? 2 : 1) : 0;
  };
  switch (component) {
    case GL_RED:
    case GL_GREEN:
    case GL_BLUE:
      return bits_if(format->base == GL_RGB || format->base == GL_RGBA,
                     static_cast<int>(component - GL_RED));
    case GL_ALPHA: return bits_if(format->base != GL_INTENSITY, kAlpha);
    case GL_LUMINANCE:
      return bits_if(format->base == GL_LUMINANCE || format->base == GL_LUMINANCE_ALPHA, kRed);
    case GL_INTENSITY: return bits_if(format->base == GL_INTENSITY, kRed);
    case GL_DEPTH: return format->depth_bits;
    default: return format->stencil_bits;
  }
}

}  // namespace gltape::gl
