// Colours in vectors: as floats, as packed words, and as 16-bit channels for filters and blending.
#if defined(GLTAPE_RASTER_COLOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_COLOR_INL_H
#undef GLTAPE_RASTER_COLOR_INL_H
#else
#define GLTAPE_RASTER_COLOR_INL_H
#endif

#include "replay/raster/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

// The sum's low byte is the rounded channel, and the bits of 2^23 above it shift out or are masked.
SIMD_INLINE Words ToByte(Floats x) { return AsWords(Saturate(x) * 255 + 0x1p23f); }
SIMD_INLINE Words Pack(const Floats4& c) {
  return (ToByte(c.x) & Splat(255u)) | hn::ShiftLeft<8>(ToByte(c.y)) |
         hn::ShiftLeft<16>(ToByte(c.z)) | hn::ShiftLeft<24>(ToByte(c.w));
}

// The same for one colour in every lane, with its channels side by side in each quad.
SIMD_INLINE Words PackOne(const Vec4& color) {
  const Words channels = ToByte(hn::LoadDup128(kFloats, &color.x));
  return hn::TableLookupBytes(channels, Splat(0x0c080400u));
}

SIMD_INLINE Floats FromByte(Words x) { return ToFloats(AsInts(x & Splat(255u))) * (1.0f / 255); }
SIMD_INLINE Floats4 Unpack(Words c) {
  return {FromByte(c), FromByte(hn::ShiftRight<8>(c)), FromByte(hn::ShiftRight<16>(c)),
          FromByte(hn::ShiftRight<24>(c))};
}

// Channels of 0 to 255, with room for a product.
struct Channels {
  Halves red_blue, green_alpha;
};

SIMD_INLINE Halves SplatHalves(uint16_t x) { return hn::Set(kHalves, x); }
// Puts a number below 2^16 into both halves of its word.
template <typename V>
SIMD_INLINE Halves Twice(V x) {
  return AsHalves(x | hn::ShiftLeft<16>(x));
}

SIMD_INLINE Channels Split(Words c) {
  return {AsHalves(c) & SplatHalves(255), hn::ShiftRight<8>(AsHalves(c))};
}
SIMD_INLINE Words Join(const Channels& c) {
  return AsWords(c.red_blue | hn::ShiftLeft<8>(c.green_alpha));
}

// From a to b by weight / 256, rounded. The difference may wrap, since the sum fits.
SIMD_INLINE Halves Lerp(Halves a, Halves b, Halves weight) {
  return hn::ShiftRight<8>(hn::ShiftLeft<8>(a) + (b - a) * weight + SplatHalves(128));
}
SIMD_INLINE Channels Lerp(const Channels& a, const Channels& b, Halves weight) {
  return {Lerp(a.red_blue, b.red_blue, weight), Lerp(a.green_alpha, b.green_alpha, weight)};
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
