// Arithmetic that gives the same bits on every machine. The C library's functions do not, and a
// cast of NaN or of a large float to an integer is undefined.
#pragma once

#include <cstdint>
#include <limits>

namespace gltape::raster {

struct SineCosine {
  double sine, cosine;
};
// Exact at multiples of 90 degrees.
SineCosine SinCosDegrees(double degrees);

double Log2(double x);
double Exp2(double x);
// For x >= 0. Pow(0, 0) is 1.
double Pow(double x, double y);

// NaN gives `low`.
template <typename T>
constexpr T Clamp(T x, T low, T high) {
  return x > low ? (x < high ? x : high) : low;
}

// Rounds towards zero and saturates. NaN gives 0.
template <typename Int = int32_t>
constexpr Int Truncate(double x) {
  using Limits = std::numeric_limits<Int>;
  if (x >= static_cast<double>(Limits::max())) return Limits::max();
  if (x <= static_cast<double>(Limits::min())) return Limits::min();
  return x < static_cast<double>(Limits::max()) ? static_cast<Int>(x) : 0;
}

// Rounds to nearest, halves away from zero, and saturates. NaN gives 0.
template <typename Int = int32_t>
constexpr Int Round(double x) {
  return Truncate<Int>(x < 0 ? x - 0.5 : x + 0.5);
}

// Rounds to nearest, halves to even, as SIMD conversions do. For |x| < 2^22.
constexpr float RoundToEven(float x) {
  constexpr float kShift = 0x1.8p23f;
  return (x + kShift) - kShift;
}

}  // namespace gltape::raster
