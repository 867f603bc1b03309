#include "replay/raster/linear.h"

#include <cmath>

namespace gltape::raster {
namespace {

Vec4 Cross(Vec4 a, Vec4 b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x, 0};
}

Vec4 WithW(Vec4 v, float w) { return {v.x, v.y, v.z, w}; }

}  // namespace

Vec4 Normalize3(Vec4 v) {
  const float length = std::sqrt(Dot3(v, v));
  return length > 0 ? WithW(v * (1 / length), v.w) : v;
}

Mat4 Transpose(const Mat4& m) {
  const auto& [a, b, c, d] = m.columns;
  return {
      {{{a.x, b.x, c.x, d.x}, {a.y, b.y, c.y, d.y}, {a.z, b.z, c.z, d.z}, {a.w, b.w, c.w, d.w}}}};
}

// Laplace's expansion by pairs of columns: the four vectors hold all twelve 2x2 minors.
Mat4 Inverse(const Mat4& m) {
  const auto& [a, b, c, d] = m.columns;
  const Vec4 ab = Cross(a, b), cd = Cross(c, d);
  const Vec4 ab_w = a * b.w - b * a.w, cd_w = c * d.w - d * c.w;
  const float determinant = Dot3(ab, cd_w) + Dot3(cd, ab_w);
  if (determinant == 0) return {};
  const float k = 1 / determinant;
  return Transpose({{WithW(Cross(b, cd_w) + cd * b.w, -Dot3(b, cd)) * k,
                     WithW(Cross(cd_w, a) - cd * a.w, Dot3(a, cd)) * k,
                     WithW(Cross(d, ab_w) + ab * d.w, -Dot3(d, ab)) * k,
                     WithW(Cross(ab_w, c) - ab * c.w, Dot3(c, ab)) * k}});
}

}  // namespace gltape::raster
