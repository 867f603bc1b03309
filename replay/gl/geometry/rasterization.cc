#include "replay/gl/geometry/rasterization.h"

#include <algorithm>

#include "replay/gl/context.h"

namespace gltape::gl {

void PointSize(Context& gl, float size) {
  if (!(size > 0)) return gl.Fail(GL_INVALID_VALUE);
  gl.Change(gl.rasterization.point_size, size, kPrimitives);
}

void PointParameter(Context& gl, GLenum pname, const Values& values) {
  RasterizationState& state = gl.rasterization;
  const auto set_size = [&](float& size) {
    if (!(values.AsFloat() >= 0)) return gl.Fail(GL_INVALID_VALUE);
    gl.Change(size, values.AsFloat(), kPrimitives);
  };
  switch (pname) {
    case GL_POINT_SIZE_MIN: return set_size(state.point_size_min);
    case GL_POINT_SIZE_MAX: return set_size(state.point_size_max);
    case GL_POINT_FADE_THRESHOLD_SIZE: return set_size(state.point_fade_threshold);
    case GL_POINT_DISTANCE_ATTENUATION: {
      const Vec4 terms = values.AsVector();
      return gl.Change(state.point_attenuation, {terms.x, terms.y, terms.z}, kPrimitives);
    }
    case GL_POINT_SPRITE_COORD_ORIGIN: {
      const GLenum origin = values.AsEnum();
      if (origin != GL_LOWER_LEFT && origin != GL_UPPER_LEFT) return gl.Fail(GL_INVALID_VALUE);
      return gl.Change(state.point_sprite_origin, origin, kPrimitives);
    }
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

void LineWidth(Context& gl, float width) {
  if (!(width > 0)) return gl.Fail(GL_INVALID_VALUE);
  gl.Change(gl.rasterization.line_width, width, kPrimitives);
}

void LineStipple(Context& gl, GLint factor, GLushort pattern) {
  gl.Change(gl.rasterization.line_stipple_repeat, std::clamp(factor, 1, 256), kPrimitives);
  gl.Change(gl.rasterization.line_stipple_pattern, pattern, kPrimitives);
}

void CullFace(Context& gl, GLenum mode) {
  if (!IsFace(mode)) return gl.Fail(GL_INVALID_ENUM);
  gl.Change(gl.rasterization.cull_face_mode, mode, kPrimitives);
}

void FrontFace(Context& gl, GLenum mode) {
  if (mode != GL_CW && mode != GL_CCW) return gl.Fail(GL_INVALID_ENUM);
  gl.Change(gl.rasterization.front_face, mode, kPrimitives);
}

void PolygonMode(Context& gl, GLenum face, GLenum mode) {
  if (!IsFace(face) || !IsPolygonMode(mode)) return gl.Fail(GL_INVALID_ENUM);
  if (face != GL_BACK) gl.Change(gl.rasterization.polygon_modes[0], mode, kPrimitives);
  if (face != GL_FRONT) gl.Change(gl.rasterization.polygon_modes[1], mode, kPrimitives);
}

void PolygonOffset(Context& gl, float factor, float units) {
  gl.Change(gl.rasterization.polygon_offset_factor, factor, kPrimitives);
  gl.Change(gl.rasterization.polygon_offset_units, units, kPrimitives);
}

}  // namespace gltape::gl
