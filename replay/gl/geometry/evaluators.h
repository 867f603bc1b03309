// Evaluators: section 5.1.
#pragma once

#include <array>
#include <vector>

#include "proto/limits.h"
#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

inline constexpr int kMaxEvalOrder = limits::kMaxEvalOrder;

// The targets in the order of their constants, from GL_MAP1_COLOR_4 or GL_MAP2_COLOR_4 on.
enum MapIndex : uint8_t {
  kMapColor,
  kMapIndex,
  kMapNormal,
  kMapTexCoord1,
  kMapTexCoord4 = kMapTexCoord1 + 3,
  kMapVertex3,
  kMapVertex4,
  kMapTargets
};

struct Interval {
  float from = 0, to = 1;
};

// A curve has order 1 in v.
struct EvaluatorMap {
  std::array<int, 2> order = {1, 1};
  std::array<Interval, 2> domain;
  std::vector<Vec4> points;  // The v index runs fastest.
};

struct EvaluatorState {
  EvaluatorState();

  // These are for one and for two dimensions.
  std::array<std::array<EvaluatorMap, kMapTargets>, 2> maps;
  std::array<std::array<bool, kMapTargets>, 2> enabled{};
  bool auto_normal = false;
  std::array<float, 2> grid1_domain = {0, 1};
  GLint grid1_segments = 1;
  std::array<float, 4> grid2_domain = {0, 1, 0, 1};
  std::array<GLint, 2> grid2_segments = {1, 1};
};

void Map1(Context& gl, GLenum target, float u1, float u2, GLint stride, GLint order, Memory points,
          GLenum type);
void Map2(Context& gl, GLenum target, float u1, float u2, GLint ustride, GLint uorder, float v1,
          float v2, GLint vstride, GLint vorder, Memory points, GLenum type);
void GetMap(Context& gl, GLenum target, GLenum query, Reply& reply);
void MapGrid1(Context& gl, GLint un, float u1, float u2);
void MapGrid2(Context& gl, GLint un, float u1, float u2, GLint vn, float v1, float v2);
void EvalCoord1(Context& gl, Vec4 at);
void EvalCoord2(Context& gl, Vec4 at);
void EvalPoint1(Context& gl, GLint i);
void EvalPoint2(Context& gl, GLint i, GLint j);
void EvalMesh1(Context& gl, GLenum mode, GLint i1, GLint i2);
void EvalMesh2(Context& gl, GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2);

}  // namespace gltape::gl
