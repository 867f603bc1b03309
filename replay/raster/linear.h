// Vectors, matrices and rectangles.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace gltape::raster {

// A point, a direction, a plane or a colour (x is red).
struct alignas(16) Vec4 {
  float x, y, z, w;

  constexpr float& operator[](int i) { return this->*kParts[i]; }
  constexpr float operator[](int i) const { return this->*kParts[i]; }
  friend constexpr bool operator==(const Vec4&, const Vec4&) = default;

  static constexpr float Vec4::*kParts[] = {&Vec4::x, &Vec4::y, &Vec4::z, &Vec4::w};
};

constexpr Vec4 operator+(Vec4 a, Vec4 b) { return {a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w}; }
constexpr Vec4 operator-(Vec4 a, Vec4 b) { return {a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w}; }
constexpr Vec4 operator*(Vec4 a, Vec4 b) { return {a.x * b.x, a.y * b.y, a.z * b.z, a.w * b.w}; }
constexpr Vec4 operator*(Vec4 a, float k) { return {a.x * k, a.y * k, a.z * k, a.w * k}; }
constexpr float Dot3(Vec4 a, Vec4 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr float Dot4(Vec4 a, Vec4 b) { return Dot3(a, b) + a.w * b.w; }

// Unlike ==, it tells 0 from -0 and finds a NaN equal to itself. It is also quicker.
constexpr bool SameBits(const Vec4& a, const Vec4& b) {
  using Bits = std::array<uint64_t, 2>;
  const auto x = std::bit_cast<Bits>(a), y = std::bit_cast<Bits>(b);
  return ((x[0] ^ y[0]) | (x[1] ^ y[1])) == 0;
}

// Scales x, y and z to length 1, unless all are 0.
Vec4 Normalize3(Vec4 v);

struct Mat4 {
  std::array<Vec4, 4> columns = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};

  friend constexpr bool operator==(const Mat4&, const Mat4&) = default;
};

constexpr Vec4 operator*(const Mat4& m, Vec4 v) {
  return m.columns[0] * v.x + m.columns[1] * v.y + m.columns[2] * v.z + m.columns[3] * v.w;
}
constexpr Mat4 operator*(const Mat4& a, const Mat4& b) {
  return {{a * b.columns[0], a * b.columns[1], a * b.columns[2], a * b.columns[3]}};
}
Mat4 Transpose(const Mat4& m);
// The identity, for a singular matrix.
Mat4 Inverse(const Mat4& m);

// The pixels x0 <= x < x1, y0 <= y < y1, with y upwards.
struct Rect {
  int x0 = 0, y0 = 0, x1 = 0, y1 = 0;

  constexpr int width() const { return x1 - x0; }
  constexpr int height() const { return y1 - y0; }
  constexpr bool empty() const { return x0 >= x1 || y0 >= y1; }
  constexpr bool Contains(int x, int y) const { return x >= x0 && x < x1 && y >= y0 && y < y1; }
  friend constexpr bool operator==(const Rect&, const Rect&) = default;
};

constexpr Rect Intersect(const Rect& a, const Rect& b) {
  return {std::max(a.x0, b.x0), std::max(a.y0, b.y0), std::min(a.x1, b.x1), std::min(a.y1, b.y1)};
}

constexpr Rect Enclose(const Rect& a, const Rect& b) {
  return {std::min(a.x0, b.x0), std::min(a.y0, b.y0), std::max(a.x1, b.x1), std::max(a.y1, b.y1)};
}

// The longest side of a surface, a viewport or a texture.
inline constexpr int kMaxSize = 16384;
inline constexpr Rect kEverywhere = {0, 0, kMaxSize, kMaxSize};

}  // namespace gltape::raster
