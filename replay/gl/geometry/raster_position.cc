#include "replay/gl/geometry/raster_position.h"

#include "replay/gl/context.h"
#include "replay/gl/geometry/draw.h"

namespace gltape::gl {
namespace {

Vec4 ClampColor(Vec4 color) {
  for (int i = 0; i < 4; ++i) color[i] = raster::Clamp(color[i], 0.0f, 1.0f);
  return color;
}

// Only the colour of the context's own mode changes.
void MoveRasterPosition(Context& gl, const raster::WindowVertex& vertex) {
  RasterPosition& position = gl.raster_position;
  const Vec4 rgba = position.vertex.color;
  position.valid = true;
  position.vertex = vertex;
  if (gl.color_index_mode) {
    position.index = vertex.color.x;
    position.vertex.color = rgba;
  }
  if (gl.feedback.render_mode == GL_SELECT) RecordHit(gl, vertex.position.z);
}

}  // namespace

RasterPosition::RasterPosition() {
  vertex.position = vertex.secondary_color = {0, 0, 0, 1};
  vertex.color = {1, 1, 1, 1};
  vertex.tex_coords.fill({0, 0, 0, 1});
}

void RasterPos(Context& gl, Vec4 position) {
  PrepareGeometry(gl);
  raster::Mesh point;
  point.streams[raster::kPosition] = {position};
  point.Connect(raster::Topology::kPoints, 0, 1);
  const std::vector<raster::WindowShape> shapes = Trace(gl, point, gl.assembly.current());
  gl.raster_position.valid = false;
  if (!shapes.empty()) MoveRasterPosition(gl, shapes[0].vertices[0]);
}

void WindowPos(Context& gl, Vec4 position) {
  const Attributes& current = gl.assembly.current();
  const auto [near, far] = gl.transform.depth_range;
  raster::WindowVertex vertex{
      .position = {position.x, position.y,
                   near + raster::Clamp(position.z, 0.0f, 1.0f) * (far - near), 1},
      .color = gl.color_index_mode ? current[kColorIndex] : ClampColor(current[raster::kColor]),
      .secondary_color = ClampColor(current[raster::kSecondaryColor]),
      .fog = gl.fragment.fog.coordinate_source == GL_FOG_COORD ? current[raster::kFogCoord].x : 0};
  std::copy_n(&current[raster::kTexCoord0], raster::kTextureUnits, vertex.tex_coords.begin());
  MoveRasterPosition(gl, vertex);
}

raster::WindowVertex RasterOrigin(const Context& gl) {
  raster::WindowVertex origin = gl.raster_position.vertex;
  if (gl.color_index_mode) origin.color = Point(gl.raster_position.index);
  return origin;
}

}  // namespace gltape::gl
