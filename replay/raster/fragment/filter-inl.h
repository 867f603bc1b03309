// Looking up the images of any texture: OpenGL 1.5, sections 3.8.7, 3.8.8 and 3.8.14. Weights have
// 8 bits, as in llvmpipe.
#if defined(GLTAPE_RASTER_FILTER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_FILTER_INL_H
#undef GLTAPE_RASTER_FILTER_INL_H
#else
#define GLTAPE_RASTER_FILTER_INL_H
#endif

#include <bit>

#include "replay/raster/color-inl.h"
#include "replay/raster/fragment/interpolation-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

// The two texels around a coordinate, along one axis. The border's number is negative.
struct Taps {
  Ints low, high;
  Fraction weight;
};

class ImageFilter {
 public:
  SIMD_INLINE ImageFilter(const Texture& texture, const Image& image)
      : texture_(texture), image_(image) {}

  // `at` is folded. For a depth texture, its z is what depths are compared with.
  SIMD_INLINE Channels Sample(Filter filter, const Floats4& at) const {
    const Floats t = HasRows() ? at.y : Splat(0.5f);
    if (filter == Filter::kNearest) {
      const Ints slice = HasSlices() ? Nearest(at.z, 2, image_.depth) : Splat(0);
      return Fetch(Nearest(at.x, 0, image_.width), Nearest(t, 1, image_.height), slice, at.z);
    }
    const Taps x = Around(at.x, 0, image_.width), y = Around(t, 1, image_.height);
    if (!HasSlices()) return Bilinear(x, y, Splat(0), at.z);
    const Taps z = Around(at.z, 2, image_.depth);
    return Lerp(Bilinear(x, y, z.low, at.z), Bilinear(x, y, z.high, at.z), z.weight);
  }

 private:
  bool HasRows() const { return texture_.type != Texture::Type::k1D; }
  bool HasSlices() const { return texture_.type == Texture::Type::k3D; }

  SIMD_INLINE Floats InTexels(Floats s, int axis, int size) const {
    const auto extent = static_cast<float>(size);
    const bool normalized = texture_.type != Texture::Type::kRectangle;
    const float margin = texture_.wrap[axis] == Wrap::kClampToBorder ? 0.5f : 0;
    return Clamp(normalized ? s * extent : s, -margin, extent + margin);
  }

  SIMD_INLINE Ints Nearest(Floats s, int axis, int size) const {
    const Ints texel = RoundSmall(hn::Floor(InTexels(s, axis, size)));
    const bool borders = texture_.wrap[axis] == Wrap::kClampToBorder;
    return Select(texel < Splat(size), texel, Splat(borders ? -1 : size - 1));
  }

  SIMD_INLINE Taps Around(Floats s, int axis, int size) const {
    const Wrap wrap = texture_.wrap[axis];
    int before = wrap == Wrap::kRepeat ? size - 1 : 0, after = size - 1 - before;
    if (wrap == Wrap::kClamp || wrap == Wrap::kClampToBorder) before = after = -1;
    const Ints fixed = RoundSmall(InTexels(s, axis, size) * 256 - 128);
    Ints low = hn::ShiftRight<8>(fixed);
    const Ints high = low + Splat(1);
    low = Select(low < Splat(size), low, Splat(-1));
    return {Select(fixed < Splat(0), Splat(before), low),
            Select(high < Splat(size), high, Splat(after)), Fraction(fixed)};
  }

  SIMD_INLINE Channels Bilinear(const Taps& x, const Taps& y, Ints z, Floats reference) const {
    return Lerp(
        Lerp(Fetch(x.low, y.low, z, reference), Fetch(x.high, y.low, z, reference), x.weight),
        Lerp(Fetch(x.low, y.high, z, reference), Fetch(x.high, y.high, z, reference), x.weight),
        y.weight);
  }

  HWY_NOINLINE Channels Fetch(Ints x, Ints y, Ints z, Floats reference) const {
    const Mask outside = (x | y | z) < Splat(0);
    const Ints index = (z * Splat(image_.height) + y) * Splat(image_.width) + x;
    const Words texel =
        Select(outside, Splat(WordOf(texture_.border, 0)),
               hn::GatherIndex(kWords, image_.words.data(), Select(outside, Splat(0), index)));
    return Split(image_.format->has_depth() ? Show(texel, reference) : texel);
  }

  SIMD_INLINE Words Show(Words texel, Floats reference) const {
    const Words depth = texel & Splat(kDepthBits);
    const Words level =
        texture_.compares
            ? Select(Comparison(texture_.compare).Holds(ToDepth(reference), depth), Splat(255u),
                     Splat(0u))
            : ToByte(Saturate(ToFloats(AsInts(depth)) * (1.0f / kDepthBits))) & Splat(255u);
    switch (texture_.content) {
      case Texture::Content::kDepthAsAlpha: return hn::ShiftLeft<24>(level);
      case Texture::Content::kDepthAsIntensity: return level * Splat(0x01010101u);
      default: return level * Splat(0x010101u) | Splat(kAlphaBits);
    }
  }

  const Texture& texture_;
  const Image& image_;
};

HWY_NOINLINE inline Channels FilterImage(const Texture& texture, const Image& image, Filter filter,
                                         const Floats4& at) {
  return ImageFilter(texture, image).Sample(filter, at);
}

// Visits each vector that has living pixels, with a bit for each of them.
template <typename Visit>
SIMD_INLINE void ForWantedLanes(const Batch& batch, Visit visit) {
  const int count = batch.count;
  for (int block = 0; block < count; ++block) {
    uint32_t pixels = batch.blocks[block].pixels();
    for (int lane = 0; lane < kBlockPixels; lane += kLanes, pixels >>= kLanes) {
      if (const uint32_t wanted = pixels & ((1u << kLanes) - 1)) visit(block, lane, wanted);
    }
  }
}

// The texels at each lane's level and face, for the lanes of `wanted`. Lanes nearly always agree,
// so `source` filters each distinct image for all of them.
template <int kFaces, typename Source>
SIMD_INLINE Words AtLevels(const Texture& texture, const Source& source, Ints level, Ints face,
                           uint32_t wanted) {
  const Ints image =
      kFaces == 1 ? hn::ShiftRight<8>(level) : hn::ShiftRight<8>(level) * Splat(kFaces) + face;
  const uint32_t between = Bits((level & Splat(255)) > Splat(0));
  alignas(64) int32_t images[kLanes];
  Store(image, images);
  Words texels = Splat(0u);
  while (wanted != 0) {
    const int next = images[std::countr_zero(wanted)];
    const Mask agree = image == Splat(next);
    Channels color = source.FromImage(next < 0 ? next + kFaces : next,
                                      next < 0 ? texture.magnify : texture.minify);
    if ((between & wanted & Bits(agree)) != 0) {
      color = Lerp(color, source.FromImage(next + kFaces, texture.minify), Fraction(level));
    }
    texels = Select(agree, Join(color), texels);
    wanted &= ~Bits(agree);
  }
  return texels;
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
