// Short names for Highway's vectors, and the arithmetic that the kernels share. Every operation
// here gives the same bits on every target.
//
// Highway compiles this file once for each target, hence the unusual guard.
#if defined(GLTAPE_RASTER_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_SIMD_INL_H
#undef GLTAPE_RASTER_SIMD_INL_H
#else
#define GLTAPE_RASTER_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include <bit>
#include <cstdint>
#include <numbers>

#include "replay/raster/instruction_set.h"
#include "replay/raster/linear.h"

// On the portable target every operation is a loop, and inlining them all takes minutes to compile.
// The same goes for the sanitizers' checks.
#undef SIMD_INLINE
#if HWY_TARGET == HWY_EMU128 || HWY_IS_ASAN
#define SIMD_INLINE inline
#else
#define SIMD_INLINE HWY_INLINE
#endif

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<float, 16> kFloats;
inline constexpr hn::RebindToSigned<decltype(kFloats)> kInts;
inline constexpr hn::RebindToUnsigned<decltype(kFloats)> kWords;
inline constexpr hn::Repartition<uint16_t, decltype(kFloats)> kHalves;
inline constexpr int kLanes = hn::MaxLanes(kFloats);

using Floats = hn::Vec<decltype(kFloats)>;
using Ints = hn::Vec<decltype(kInts)>;
using Words = hn::Vec<decltype(kWords)>;
using Halves = hn::Vec<decltype(kHalves)>;
using Mask = hn::Mask<decltype(kInts)>;

SIMD_INLINE Floats Splat(float x) { return hn::Set(kFloats, x); }
SIMD_INLINE Ints Splat(int32_t x) { return hn::Set(kInts, x); }
SIMD_INLINE Words Splat(uint32_t x) { return hn::Set(kWords, x); }

SIMD_INLINE Floats Load(const float* from) { return hn::Load(kFloats, from); }
SIMD_INLINE Ints Load(const int32_t* from) { return hn::Load(kInts, from); }
SIMD_INLINE Words Load(const uint32_t* from) { return hn::Load(kWords, from); }
SIMD_INLINE void Store(Floats v, float* to) { hn::Store(v, kFloats, to); }
SIMD_INLINE void Store(Ints v, int32_t* to) { hn::Store(v, kInts, to); }
SIMD_INLINE void Store(Words v, uint32_t* to) { hn::Store(v, kWords, to); }

template <typename V>
SIMD_INLINE Floats AsFloats(V v) {
  return hn::BitCast(kFloats, v);
}
template <typename V>
SIMD_INLINE Ints AsInts(V v) {
  return hn::BitCast(kInts, v);
}
template <typename V>
SIMD_INLINE Words AsWords(V v) {
  return hn::BitCast(kWords, v);
}
template <typename V>
SIMD_INLINE Halves AsHalves(V v) {
  return hn::BitCast(kHalves, v);
}
template <typename M>
SIMD_INLINE Mask AsMask(M mask) {
  return hn::RebindMask(kInts, mask);
}

template <typename M, typename V>
SIMD_INLINE V Select(M mask, V yes, V no) {
  return hn::IfThenElse(hn::RebindMask(hn::DFromV<V>(), mask), yes, no);
}

// Bit n is lane n.
static_assert(std::endian::native == std::endian::little);
SIMD_INLINE uint32_t Bits(Mask mask) {
  uint64_t bits = 0;
  hn::StoreMaskBits(kInts, mask, reinterpret_cast<uint8_t*>(&bits));
  return static_cast<uint16_t>(bits);
}
SIMD_INLINE Mask FromBits(uint64_t bits) {
  return hn::LoadMaskBits(kInts, reinterpret_cast<const uint8_t*>(&bits));
}

SIMD_INLINE Floats operator+(Floats a, float b) { return a + Splat(b); }
SIMD_INLINE Floats operator-(Floats a, float b) { return a - Splat(b); }
SIMD_INLINE Floats operator-(float a, Floats b) { return Splat(a) - b; }
SIMD_INLINE Floats operator*(Floats a, float b) { return a * Splat(b); }
SIMD_INLINE Floats operator/(float a, Floats b) { return Splat(a) / b; }

// With the number second, every target's Max turns NaN into that number.
SIMD_INLINE Floats AtLeast(Floats x, float low) { return hn::Max(x, Splat(low)); }
SIMD_INLINE Floats Clamp(Floats x, float low, float high) {
  return hn::Min(AtLeast(x, low), Splat(high));
}
SIMD_INLINE Floats Saturate(Floats x) { return Clamp(x, 0, 1); }

SIMD_INLINE Floats ToFloats(Ints x) { return hn::ConvertTo(kFloats, x); }
// To nearest, halves to even, for |x| <= 2^22.
template <typename V>
SIMD_INLINE auto RoundSmall(V x) {
  constexpr hn::RebindToSigned<hn::DFromV<V>> kWhole;
  const V shift = hn::Set(hn::DFromV<V>(), 0x1.8p23f);
  return hn::BitCast(kWhole, x + shift) - hn::BitCast(kWhole, shift);
}

// For x > 0. Off by less than 2e-6.
SIMD_INLINE Floats Log2(Floats x) {
  const Ints exponent =
      hn::ShiftRight<23>(AsInts(x) - AsInts(Splat(std::numbers::sqrt2_v<float> / 2)));
  const Floats mantissa = AsFloats(AsInts(x) - hn::ShiftLeft<23>(exponent));
  const Floats t = (mantissa - 1) / (mantissa + 1), t2 = t * t;
  constexpr float kScale = 2 * std::numbers::log2e_v<float>;  // ln m = 2 atanh t
  return ToFloats(exponent) + t * ((t2 * (kScale / 5) + kScale / 3) * t2 + kScale);
}

// Off by less than 4e-6 of the result. It stays far from denormal numbers, which are slow.
SIMD_INLINE Floats Exp2(Floats x) {
  x = Clamp(x, -64, 64);
  const Ints whole = RoundSmall(x);
  const Floats r = (x - ToFloats(whole)) * std::numbers::ln2_v<float>;
  const Floats series =
      ((((r * (1.0f / 120) + 1.0f / 24) * r + 1.0f / 6) * r + 0.5f) * r + 1) * r + 1;
  return AsFloats(AsInts(series) + hn::ShiftLeft<23>(whole));
}

// Takes x <= 0 as very nearly 0, so Pow(0, 0) is 1.
SIMD_INLINE Floats Pow(Floats x, Floats y) { return Exp2(y * Log2(AtLeast(x, 0x1p-100f))); }

// A Vec4 for each lane.
struct Floats4 {
  Floats x, y, z, w;
};

SIMD_INLINE Floats4 Splat(const Vec4& v) {
  return {Splat(v.x), Splat(v.y), Splat(v.z), Splat(v.w)};
}
SIMD_INLINE Floats4 operator+(const Floats4& a, const Floats4& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
}
SIMD_INLINE Floats4 operator-(const Floats4& a, const Floats4& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w};
}
SIMD_INLINE Floats4 operator*(const Floats4& a, const Floats4& b) {
  return {a.x * b.x, a.y * b.y, a.z * b.z, a.w * b.w};
}
SIMD_INLINE Floats4 operator*(const Floats4& a, Floats k) {
  return {a.x * k, a.y * k, a.z * k, a.w * k};
}
SIMD_INLINE Floats4 operator*(const Mat4& m, const Floats4& v) {
  return Splat(m.columns[0]) * v.x + Splat(m.columns[1]) * v.y + Splat(m.columns[2]) * v.z +
         Splat(m.columns[3]) * v.w;
}
SIMD_INLINE Floats Dot3(const Floats4& a, const Floats4& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
SIMD_INLINE Floats Dot4(const Floats4& a, const Floats4& b) { return Dot3(a, b) + a.w * b.w; }
SIMD_INLINE Floats4 Saturate(const Floats4& v) {
  return {Saturate(v.x), Saturate(v.y), Saturate(v.z), Saturate(v.w)};
}
// Transposes each 4x4 block of four vectors.
SIMD_INLINE Floats4 Transposed(const Floats4& v) {
  constexpr hn::Repartition<uint64_t, decltype(kFloats)> kPairs;
  const auto a = hn::BitCast(kPairs, hn::InterleaveLower(kFloats, v.x, v.y));
  const auto b = hn::BitCast(kPairs, hn::InterleaveUpper(kFloats, v.x, v.y));
  const auto c = hn::BitCast(kPairs, hn::InterleaveLower(kFloats, v.z, v.w));
  const auto d = hn::BitCast(kPairs, hn::InterleaveUpper(kFloats, v.z, v.w));
  return {AsFloats(hn::InterleaveLower(kPairs, a, c)), AsFloats(hn::InterleaveUpper(kPairs, a, c)),
          AsFloats(hn::InterleaveLower(kPairs, b, d)), AsFloats(hn::InterleaveUpper(kPairs, b, d))};
}
// A vector of length 0 stays so.
SIMD_INLINE Floats4 Normalize3(const Floats4& v) {
  return v * (1 / hn::Sqrt(AtLeast(Dot3(v, v), 0x1p-126f)));
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
