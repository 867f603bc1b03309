#include "replay/gl/geometry/evaluators.h"

#include <algorithm>
#include <optional>

#include "proto/counts.h"
#include "replay/gl/context.h"
#include "replay/gl/geometry/vertices.h"

namespace gltape::gl {
namespace {

Vec4 Mix(Vec4 a, Vec4 b, float t) { return a * (1 - t) + b * t; }

// A point of a Bezier curve, and a positive multiple of its derivative there.
struct CurvePoint {
  Vec4 point, tangent;
};

// De Casteljau's algorithm. Equal control points give a tangent of exactly 0.
CurvePoint EvaluateCurve(const Vec4* points, int order, float t) {
  if (order == 1) return {points[0], {}};
  std::array<Vec4, kMaxEvalOrder> work;
  for (; order > 2; --order, points = work.data()) {
    for (int i = 0; i < order - 1; ++i) work[i] = Mix(points[i], points[i + 1], t);
  }
  return {Mix(points[0], points[1], t), points[1] - points[0]};
}

struct SurfacePoint {
  Vec4 point, along_u, along_v;
};

SurfacePoint EvaluateMap(const EvaluatorMap& map, int components, float u, float v) {
  const auto unit = [](float x, Interval in) { return (x - in.from) / (in.to - in.from); };
  const auto [u_order, v_order] = map.order;
  const float s = unit(u, map.domain[0]), t = unit(v, map.domain[1]);
  std::array<Vec4, kMaxEvalOrder> points, tangents;
  int i = 0;
  do {
    const CurvePoint row = EvaluateCurve(&map.points[static_cast<size_t>(i) * v_order], v_order, t);
    points[i] = row.point;
    tangents[i] = row.tangent;
  } while (++i < u_order);
  auto [point, along_u] = EvaluateCurve(points.data(), u_order, s);
  if (components < 4) point.w = 1;
  return {point, along_u, EvaluateCurve(tangents.data(), u_order, s).point};
}

Vec4 SurfaceNormal(const SurfacePoint& at, bool rational) {
  const auto project = [&](Vec4 d) { return rational ? d * at.point.w - at.point * d.w : d; };
  const Vec4 a = project(at.along_u), b = project(at.along_v);
  return raster::Normalize3(
      {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x, 1});
}

// Of the enabled maps from `first` to `last`, the one with the most components.
std::optional<int> EnabledMap(const Context& gl, int dimensions, int first, int last) {
  for (int index = last; index >= first; --index) {
    if (gl.evaluators.enabled[dimensions - 1][index]) return index;
  }
  return std::nullopt;
}

// The evaluated values go with this vertex alone, and leave the current values as they were.
void Evaluate(Context& gl, int dimensions, float u, float v) {
  const std::optional<int> vertex_map = EnabledMap(gl, dimensions, kMapVertex3, kMapVertex4);
  if (!vertex_map) return;
  const auto evaluate = [&](int index) {
    return EvaluateMap(gl.evaluators.maps[dimensions - 1][index],
                       counts::MapComponents(GL_MAP1_COLOR_4 + index), u, v);
  };
  AttributeSet replaced = 0;
  Attributes saved;
  const auto replace = [&](int attribute, Vec4 value) {
    replaced |= Only(attribute);
    saved[attribute] = gl.assembly.current()[attribute];
    gl.assembly.Set(attribute, value);
  };
  const auto replace_from = [&](int attribute, int first, int last) {
    const std::optional<int> index = EnabledMap(gl, dimensions, first, last);
    if (index) replace(attribute, evaluate(*index).point);
  };

  const SurfacePoint vertex = evaluate(*vertex_map);
  replace_from(raster::kColor, kMapColor, kMapColor);
  replace_from(kColorIndex, kMapIndex, kMapIndex);
  replace_from(raster::kTexCoord0, kMapTexCoord1, kMapTexCoord4);
  if (dimensions == 2 && gl.evaluators.auto_normal) {
    replace(raster::kNormal, SurfaceNormal(vertex, vertex_map == kMapVertex4));
  } else {
    replace_from(raster::kNormal, kMapNormal, kMapNormal);
  }
  Vertex(gl, vertex.point);
  ForEach(replaced, [&](int attribute) { gl.assembly.Set(attribute, saved[attribute]); });
}

// The last point of a grid lies exactly on its end.
float GridPoint(int64_t i, GLint segments, float from, float to) {
  if (i == segments) return to;
  return static_cast<float>(i) * ((to - from) / static_cast<float>(segments)) + from;
}

void EvaluateGrid1(Context& gl, int64_t i) {
  const auto [u1, u2] = gl.evaluators.grid1_domain;
  Evaluate(gl, 1, GridPoint(i, gl.evaluators.grid1_segments, u1, u2), 0);
}

void EvaluateGrid2(Context& gl, int64_t i, int64_t j) {
  const auto [u1, u2, v1, v2] = gl.evaluators.grid2_domain;
  const auto [un, vn] = gl.evaluators.grid2_segments;
  Evaluate(gl, 2, GridPoint(i, un, u1, u2), GridPoint(j, vn, v1, v2));
}

// One glBegin and glEnd, with a step for each number from `first` to `last`.
template <typename Step>
void DrawRow(Context& gl, GLenum mode, int64_t first, int64_t last, Step step) {
  Begin(gl, mode);
  if (!gl.assembly.inside_begin()) return;
  for (int64_t i = first; i <= last; ++i) step(i);
  End(gl);
}

// Whether a mesh has points and a vertex map, and is within the limit on work.
bool MayEvaluateMesh(Context& gl, int dimensions, int64_t columns, int64_t rows) {
  if (columns <= 0 || rows <= 0) return false;
  if (!EnabledMap(gl, dimensions, kMapVertex3, kMapVertex4)) return false;
  double work = 0;
  for (int index = 0; index < kMapTargets; ++index) {
    const auto [u_order, v_order] = gl.evaluators.maps[dimensions - 1][index].order;
    if (gl.evaluators.enabled[dimensions - 1][index])
      work += 1 + u_order * v_order * (u_order + v_order) / 16.0;
  }
  return gl.Spend(
      raster::Truncate<uint64_t>(work * static_cast<double>(columns) * static_cast<double>(rows)));
}

}  // namespace

void EvalCoord1(Context& gl, Vec4 at) { Evaluate(gl, 1, at.x, 0); }

void EvalCoord2(Context& gl, Vec4 at) { Evaluate(gl, 2, at.x, at.y); }

void EvalPoint1(Context& gl, GLint i) { EvaluateGrid1(gl, i); }

void EvalPoint2(Context& gl, GLint i, GLint j) { EvaluateGrid2(gl, i, j); }

void EvalMesh1(Context& gl, GLenum mode, GLint i1, GLint i2) {
  if (mode != GL_POINT && mode != GL_LINE) return gl.Fail(GL_INVALID_ENUM);
  if (!MayEvaluateMesh(gl, 1, int64_t{i2} - i1 + 1, 1)) return;
  DrawRow(gl, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP, i1, i2,
          [&](int64_t i) { EvaluateGrid1(gl, i); });
}

// The specification fills with quad strips. Mesa uses triangle strips, whose diagonals show when
// polygons are drawn as lines.
void EvalMesh2(Context& gl, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2) {
  if (!IsPolygonMode(mode)) return gl.Fail(GL_INVALID_ENUM);
  if (!MayEvaluateMesh(gl, 2, int64_t{i2} - i1 + 1, int64_t{j2} - j1 + 1)) return;
  for (int64_t j = j1; j <= j2; ++j) {
    if (mode != GL_FILL) {
      DrawRow(gl, mode == GL_POINT ? GL_POINTS : GL_LINE_STRIP, i1, i2,
              [&](int64_t i) { EvaluateGrid2(gl, i, j); });
    } else if (j < j2) {
      DrawRow(gl, GL_TRIANGLE_STRIP, i1, i2, [&](int64_t i) {
        EvaluateGrid2(gl, i, j);
        EvaluateGrid2(gl, i, j + 1);
      });
    }
  }
  for (int64_t i = i1; mode == GL_LINE && i <= i2; ++i) {
    DrawRow(gl, GL_LINE_STRIP, j1, j2, [&](int64_t j) { EvaluateGrid2(gl, i, j); });
  }
}

}  // namespace gltape::gl
