// How points, lines and polygons are rasterized: sections 3.3 to 3.5.
#pragma once

#include <array>

#include "replay/gl/arguments.h"
#include "replay/raster/geometry_state.h"

namespace gltape::gl {

// A change to any of it dirties kPrimitives.
struct RasterizationState {
  float point_size = 1;
  float point_size_min = 0, point_size_max = raster::kMaxPointSize;
  float point_fade_threshold = 1;
  std::array<float, 3> point_attenuation = {1, 0, 0};
  bool point_smooth = false;
  bool point_sprite = false;
  GLenum point_sprite_origin = GL_UPPER_LEFT;

  float line_width = 1;
  bool line_smooth = false;
  bool line_stipple = false;
  GLint line_stipple_pattern = 0xffff;
  GLint line_stipple_repeat = 1;

  bool cull_face = false;
  GLenum cull_face_mode = GL_BACK;
  GLenum front_face = GL_CCW;
  std::array<GLenum, 2> polygon_modes = {GL_FILL, GL_FILL};  // Front and back.
  bool polygon_smooth = false;
  std::array<bool, 3> polygon_offset{};  // For points, lines and fills.
  float polygon_offset_factor = 0, polygon_offset_units = 0;
  bool polygon_stipple = false;
  std::array<uint32_t, 32> polygon_stipple_rows = [] {  // As in raster::PolygonState.
    std::array<uint32_t, 32> rows{};
    rows.fill(~0u);
    return rows;
  }();
};

void PointSize(Context& gl, float size);
void PointParameter(Context& gl, GLenum pname, const Values& values);
void LineWidth(Context& gl, float width);
void LineStipple(Context& gl, GLint factor, GLushort pattern);
void CullFace(Context& gl, GLenum mode);
void FrontFace(Context& gl, GLenum mode);
void PolygonMode(Context& gl, GLenum face, GLenum mode);
void PolygonOffset(Context& gl, float factor, float units);

constexpr bool IsFace(GLenum face) {
  return face == GL_FRONT || face == GL_BACK || face == GL_FRONT_AND_BACK;
}
constexpr bool IsPolygonMode(GLenum mode) { return mode >= GL_POINT && mode <= GL_FILL; }

}  // namespace gltape::gl
