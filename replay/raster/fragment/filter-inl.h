// Looking up one image of a texture: OpenGL 1.5, sections 3.8.7, 3.8.8 and 3.8.14. Weights have
// 8 bits, as in llvmpipe.
#if defined(GLTAPE_RASTER_FILTER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_FILTER_INL_H
#undef GLTAPE_RASTER_FILTER_INL_H
#else
#define GLTAPE_RASTER_FILTER_INL_H
#endif

#include "replay/raster/color-inl.h"
#include "replay/raster/fragment/interpolation-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

// Brings a coordinate to about [0, 1], which is the same for every level.
SIMD_INLINE Floats Fold(Floats s, Wrap wrap) {
  if (wrap == Wrap::kRepeat) return s - hn::Floor(s);
  if (wrap != Wrap::kMirror) return s;
  const Floats half = s * 0.5f;
  return 1 - hn::Abs(1 - (half - hn::Floor(half)) * 2);
}

// The two texels around a coordinate, along one axis. The border's number is negative.
struct Taps {
  Ints low, high;
  Halves weight;
};

// kPlain promises a 2D image of colours, with no border in reach.
template <bool kPlain>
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
    if (Corners corners; kPlain && kLanes >= 8 && FetchNearby(x, y, corners)) {
      return Lerp(Lerp(Split(corners.low_low), Split(corners.high_low), x.weight),
                  Lerp(Split(corners.low_high), Split(corners.high_high), x.weight), y.weight);
    }
    if (!HasSlices()) return Bilinear(x, y, Splat(0), at.z);
    const Taps z = Around(at.z, 2, image_.depth);
    return Lerp(Bilinear(x, y, z.low, at.z), Bilinear(x, y, z.high, at.z), z.weight);
  }

 private:
  bool HasRows() const { return kPlain || texture_.shape != Texture::Shape::k1D; }
  bool HasSlices() const { return !kPlain && texture_.shape == Texture::Shape::k3D; }

  SIMD_INLINE Floats InTexels(Floats s, int axis, int size) const {
    const auto extent = static_cast<float>(size);
    const bool normalized = kPlain || texture_.shape != Texture::Shape::kRectangle;
    const float margin = !kPlain && texture_.wrap[axis] == Wrap::kClampToBorder ? 0.5f : 0;
    return Clamp(normalized ? s * extent : s, -margin, extent + margin);
  }

  SIMD_INLINE Ints Nearest(Floats s, int axis, int size) const {
    const Ints texel = RoundSmall(hn::Floor(InTexels(s, axis, size)));
    const bool borders = !kPlain && texture_.wrap[axis] == Wrap::kClampToBorder;
    return Select(texel < Splat(size), texel, Splat(borders ? -1 : size - 1));
  }

  SIMD_INLINE Taps Around(Floats s, int axis, int size) const {
    const Wrap wrap = texture_.wrap[axis];
    int before = wrap == Wrap::kRepeat ? size - 1 : 0, after = size - 1 - before;
    if (!kPlain && (wrap == Wrap::kClamp || wrap == Wrap::kClampToBorder)) before = after = -1;
    const Ints fixed = RoundSmall(InTexels(s, axis, size) * 256 - 128);
    Ints low = hn::ShiftRight<8>(fixed);
    const Ints high = low + Splat(1);
    if (!kPlain) low = Select(low < Splat(size), low, Splat(-1));
    return {Select(fixed < Splat(0), Splat(before), low),
            Select(high < Splat(size), high, Splat(after)), Twice(fixed & Splat(255))};
  }

  // By x, then y.
  struct Corners {
    Words low_low, high_low, low_high, high_high;
  };

  // Gathers are slow. Unless the texture is much minified, or wraps here, a block's texels lie in a
  // few short rows, which can be loaded whole and shuffled.
  SIMD_INLINE bool FetchNearby(const Taps& x, const Taps& y, Corners& corners) const {
    constexpr int kMostRows = 12;
    const Ints left = hn::MinOfLanes(kInts, x.low), bottom = hn::MinOfLanes(kInts, y.low);
    const int first_row = hn::GetLane(bottom),
              last_row = hn::GetLane(hn::MaxOfLanes(kInts, y.high));
    const Ints low = x.low - left, high = x.high - left;
    const size_t column = hn::GetLane(left), width = image_.width;
    const Ints strays = ((low | high) & Splat(-kLanes)) | hn::ShiftRight<31>(y.high - y.low);
    if (!hn::AllTrue(kInts, strays == Splat(0)) || last_row - first_row >= kMostRows ||
        last_row * width + column + kLanes > image_.words.size()) {
      return false;
    }
    const auto lows = hn::IndicesFromVec(kWords, low), highs = hn::IndicesFromVec(kWords, high);
    const uint32_t* words = image_.words.data() + first_row * width + column;
    corners = {Splat(0u), Splat(0u), Splat(0u), Splat(0u)};
    Ints row = bottom;
    for (int i = first_row; i <= last_row; ++i, words += width, row = row + Splat(1)) {
      const Words texels = hn::LoadU(kWords, words);
      const Words at_low = hn::TableLookupLanes(texels, lows),
                  at_high = hn::TableLookupLanes(texels, highs);
      corners = {Select(row == y.low, at_low, corners.low_low),
                 Select(row == y.low, at_high, corners.high_low),
                 Select(row == y.high, at_low, corners.low_high),
                 Select(row == y.high, at_high, corners.high_high)};
    }
    return true;
  }

  SIMD_INLINE Channels Bilinear(const Taps& x, const Taps& y, Ints z, Floats reference) const {
    return Lerp(
        Lerp(Fetch(x.low, y.low, z, reference), Fetch(x.high, y.low, z, reference), x.weight),
        Lerp(Fetch(x.low, y.high, z, reference), Fetch(x.high, y.high, z, reference), x.weight),
        y.weight);
  }

  SIMD_INLINE Channels Fetch(Ints x, Ints y, Ints z, Floats reference) const {
    if constexpr (kPlain) {
      return Split(hn::GatherIndex(kWords, image_.words.data(), y * Splat(image_.width) + x));
    } else {
      return Split(FetchAny(x, y, z, reference));
    }
  }

  HWY_NOINLINE Words FetchAny(Ints x, Ints y, Ints z, Floats reference) const {
    const Mask outside = (x | y | z) < Splat(0);
    const Ints index = (z * Splat(image_.height) + y) * Splat(image_.width) + x;
    const Words texel =
        Select(outside, Splat(texture_.border),
               hn::GatherIndex(kWords, image_.words.data(), Select(outside, Splat(0), index)));
    return texture_.content == Texture::Content::kColor ? texel : Show(texel, reference);
  }

  SIMD_INLINE Words Show(Words texel, Floats reference) const {
    const Words depth = texel & Splat(kDepthBits);
    const Words level = texture_.compares
                            ? Select(Comparison(texture_.compare).Holds(ToDepth(reference), depth),
                                     Splat(255u), Splat(0u))
                            : ToByte(ToFloats(AsInts(depth)) * (1.0f / kDepthBits)) & Splat(255u);
    switch (texture_.content) {
      case Texture::Content::kDepthAsAlpha: return hn::ShiftLeft<24>(level);
      case Texture::Content::kDepthAsIntensity: return level * Splat(0x01010101u);
      default: return level * Splat(0x010101u) | Splat(kAlphaBits);
    }
  }

  const Texture& texture_;
  const Image& image_;
};

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
