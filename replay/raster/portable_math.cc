#include "replay/raster/portable_math.h"

#include <cmath>
#include <numbers>

// Only operations that IEEE 754 defines exactly are taken from <cmath>.
namespace gltape::raster {
namespace {

constexpr double kInfinity = std::numeric_limits<double>::infinity();

// 1 - x²/(n(n+1)) (1 - x²/((n+2)(n+3)) (1 - ...)): the cosine for n = 1, sin(x)/x for n = 2.
template <int kFirst>
double AlternatingSeries(double x) {
  double sum = 1;
#pragma GCC unroll 8
  for (int n = kFirst + 14; n >= kFirst; n -= 2) sum = 1 - x * x * (1.0 / (n * (n + 1))) * sum;
  return sum;
}

}  // namespace

SineCosine SinCosDegrees(double degrees) {
  if (!std::isfinite(degrees)) return {0, 1};
  if (std::abs(degrees) > 1e9) degrees = std::fmod(degrees, 360);
  const int quarters = Round(degrees / 90);
  const double x = (degrees - 90.0 * quarters) * (std::numbers::pi / 180);
  const double sine = x * AlternatingSeries<2>(x), cosine = AlternatingSeries<1>(x);
  switch (quarters & 3) {
    case 0: return {sine, cosine};
    case 1: return {cosine, -sine};
    case 2: return {-sine, -cosine};
    default: return {-cosine, sine};
  }
}

double Log2(double x) {
  if (!(x > 0)) return -kInfinity;
  if (x == kInfinity) return x;
  int exponent = 0;
  double mantissa = std::frexp(x, &exponent);
  if (mantissa < std::numbers::sqrt2 / 2) {
    mantissa *= 2;
    --exponent;
  }
  // ln m = 2 atanh t
  const double t = (mantissa - 1) / (mantissa + 1);
  double sum = 0;
  for (int n = 21; n >= 1; n -= 2) sum = sum * t * t + 1.0 / n;
  return exponent + 2 * std::numbers::log2e * t * sum;
}

double Exp2(double x) {
  x = Clamp(x, -1100.0, 1100.0);
  const int whole = Round(x);
  const double rest = (x - whole) * std::numbers::ln2;
  double sum = 1;
  for (int n = 14; n >= 1; --n) sum = 1 + sum * rest / n;
  return std::ldexp(sum, whole);
}

double Pow(double x, double y) { return y == 0 ? 1 : Exp2(y * Log2(x)); }

}  // namespace gltape::raster
