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
SIMD_INLINE Words ToByte(Floats saturated) { return AsWords(saturated * 255 + 0x1p23f); }
SIMD_INLINE Words PackSaturated(const Floats4& c) {
  return (ToByte(c.x) & Splat(255u)) | hn::ShiftLeft<8>(ToByte(c.y)) |
         hn::ShiftLeft<16>(ToByte(c.z)) | hn::ShiftLeft<24>(ToByte(c.w));
}
SIMD_INLINE Words Pack(const Floats4& c) { return PackSaturated(Saturate(c)); }

// The same for one colour in every lane, with its channels side by side in each quad.
SIMD_INLINE Words PackOne(const Vec4& color) {
  const Words channels = ToByte(Saturate(hn::LoadDup128(kFloats, &color.x)));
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

SIMD_INLINE Channels Split(Words c) {
  return {AsHalves(c) & SplatHalves(255), hn::ShiftRight<8>(AsHalves(c))};
}
SIMD_INLINE Words Join(const Channels& c) {
  return AsWords(c.red_blue | hn::ShiftLeft<8>(c.green_alpha));
}

// A share in 256ths, which is the low byte of each word, in the form that Lerp takes.
struct Fraction {
  SIMD_INLINE explicit Fraction(Ints words) {
    alignas(16) static constexpr uint32_t kIntoBothHighBytes[] = {0x00800080, 0x04800480,
                                                                  0x08800880, 0x0c800c80};
    const auto moved = hn::TableLookupBytesOr0(words, hn::LoadDup128(kWords, kIntoBothHighBytes));
    fixed = hn::BitCast(kSigned, hn::ShiftRight<1>(AsHalves(moved)));
  }

  static constexpr hn::RebindToSigned<decltype(kHalves)> kSigned{};
  hn::Vec<decltype(kSigned)> fixed;  // With 15 bits after the point.
};

// From a towards b, rounded.
SIMD_INLINE Halves Lerp(Halves a, Halves b, const Fraction& share) {
  return a + AsHalves(hn::MulFixedPoint15(hn::BitCast(Fraction::kSigned, b - a), share.fixed));
}
SIMD_INLINE Channels Lerp(const Channels& a, const Channels& b, const Fraction& share) {
  return {Lerp(a.red_blue, b.red_blue, share), Lerp(a.green_alpha, b.green_alpha, share)};
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
