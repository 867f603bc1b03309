// Defining and querying evaluator maps. evaluators.cc draws with them.
#include <optional>

#include "proto/counts.h"
#include "replay/gl/command.h"
#include "replay/gl/geometry/evaluators.h"
#include "replay/gl/numbers.h"

namespace gltape::gl {
namespace {

struct MapTarget {
  int dimensions;
  int index;  // A MapIndex.
};

std::optional<MapTarget> ParseMapTarget(GLenum target) {
  if (counts::MapComponents(target) == 0) return std::nullopt;
  if (target < GL_MAP2_COLOR_4) return MapTarget{1, static_cast<int>(target - GL_MAP1_COLOR_4)};
  return MapTarget{2, static_cast<int>(target - GL_MAP2_COLOR_4)};
}

// The arguments of glMap for u or for v.
struct MapAxis {
  Interval domain;
  GLint stride, order;
};

bool IsValid(const MapAxis& axis) {
  return axis.domain.from != axis.domain.to && axis.order >= 1 && axis.order <= kMaxEvalOrder;
}

// Empty if the memory is too short.
std::vector<Vec4> ReadControlPoints(Memory points, GLenum type, int components, const MapAxis& u,
                                    const MapAxis& v) {
  const auto offset = [&](int64_t i, int64_t j, int component) {
    return static_cast<uint64_t>(i * u.stride + j * v.stride + component) * SizeOfType(type);
  };
  if (points.size < offset(u.order - 1, v.order - 1, components)) return {};
  std::vector<Vec4> result;
  for (int i = 0; i < u.order; ++i) {
    for (int j = 0; j < v.order; ++j) {
      Vec4& point = result.emplace_back(Point(0));
      for (int c = 0; c < components; ++c) {
        point[c] = static_cast<float>(ReadNumber(points.data + offset(i, j, c), type));
      }
    }
  }
  return result;
}

struct MapDefinition {
  MapTarget target;
  EvaluatorMap map;
  Reservation reservation = {};
};

void StoreMap(Context& gl, const std::shared_ptr<const MapDefinition>& definition) {
  if (gl.textures.active_unit != 0) return gl.Fail(GL_INVALID_OPERATION);
  if (definition->map.points.empty()) return gl.LackMemory("glMap");
  const auto [dimensions, index] = definition->target;
  gl.evaluators.maps[dimensions - 1][index] = definition->map;
}

// Where a call has several faults, the order of these checks gives the error that Mesa gives.
void DefineMap(Context& gl, int dimensions, GLenum name, const MapAxis& u, const MapAxis& v,
               Memory points, GLenum type) {
  const std::optional<MapTarget> target = ParseMapTarget(name);
  const int components = counts::MapComponents(name);
  if (!IsValid(u) || !IsValid(v)) return IssueError(gl, GL_INVALID_VALUE);
  if (!target) return IssueError(gl, GL_INVALID_ENUM);
  if (u.stride < components || v.stride < components) return IssueError(gl, GL_INVALID_VALUE);
  if (target->dimensions != dimensions) return IssueError(gl, GL_INVALID_ENUM);
  if (points.is_null()) return IssueError(gl, GL_INVALID_VALUE);
  const auto definition = std::make_shared<MapDefinition>(
      MapDefinition{*target,
                    {{u.order, v.order},
                     {u.domain, v.domain},
                     ReadControlPoints(points, type, components, u, v)}});
  if (!gl.Reserve(definition->reservation, definition->map.points.size() * sizeof(Vec4))) return;
  Issue<StoreMap>(gl, definition);
}

}  // namespace

EvaluatorState::EvaluatorState() {
  for (auto& of_dimension : maps) {
    for (EvaluatorMap& map : of_dimension) map.points = {{0, 0, 0, 1}};
    of_dimension[kMapColor].points = {{1, 1, 1, 1}};
    of_dimension[kMapIndex].points = {{1, 0, 0, 1}};
    of_dimension[kMapNormal].points = {{0, 0, 1, 1}};
  }
}

void Map1(Context& gl, GLenum target, float u1, float u2, GLint stride, GLint order, Memory points,
          GLenum type) {
  DefineMap(gl, 1, target, {{u1, u2}, stride, order}, {{}, stride, 1}, points, type);
}

void Map2(Context& gl, GLenum target, float u1, float u2, GLint ustride, GLint uorder, float v1,
          float v2, GLint vstride, GLint vorder, Memory points, GLenum type) {
  DefineMap(gl, 2, target, {{u1, u2}, ustride, uorder}, {{v1, v2}, vstride, vorder}, points, type);
}

// Section 6.1.3. The points of a surface come with v running fastest, as from Mesa, although the
// reference page says u.
void GetMap(Context& gl, GLenum target, GLenum query, Reply& reply) {
  const std::optional<MapTarget> parsed = ParseMapTarget(target);
  if (!parsed) return gl.Fail(GL_INVALID_ENUM);
  const EvaluatorMap& map = gl.evaluators.maps[parsed->dimensions - 1][parsed->index];
  switch (query) {
    case GL_ORDER:
      for (int axis = 0; axis < parsed->dimensions; ++axis) reply.PutInteger(map.order[axis]);
      return;
    case GL_DOMAIN:
      for (int axis = 0; axis < parsed->dimensions; ++axis) {
        reply.PutFloat(map.domain[axis].from);
        reply.PutFloat(map.domain[axis].to);
      }
      return;
    case GL_COEFF:
      for (const Vec4 point : map.points) reply.PutVector(point, counts::MapComponents(target));
      return;
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

void MapGrid1(Context& gl, GLint un, float u1, float u2) {
  if (un < 1) return gl.Fail(GL_INVALID_VALUE);
  gl.evaluators.grid1_segments = un;
  gl.evaluators.grid1_domain = {u1, u2};
}

void MapGrid2(Context& gl, GLint un, float u1, float u2, GLint vn, float v1, float v2) {
  if (un < 1 || vn < 1) return gl.Fail(GL_INVALID_VALUE);
  gl.evaluators.grid2_segments = {un, vn};
  gl.evaluators.grid2_domain = {u1, u2, v1, v2};
}

}  // namespace gltape::gl
