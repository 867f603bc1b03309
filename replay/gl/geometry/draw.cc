#include "replay/gl/geometry/draw.h"

#include <algorithm>

#include "replay/gl/context.h"

namespace gltape::gl {
namespace {

raster::VertexState VertexStateOf(const Context& gl) {
  const TransformState& transform = gl.transform;
  raster::VertexState state;
  if (transform.rescale_normal) state.normals = raster::Normals::kRescaled;
  if (transform.normalize) state.normals = raster::Normals::kNormalized;
  state.color_index = gl.color_index_mode;
  state.fog_from_coord = gl.fragment.fog.coordinate_source == GL_FOG_COORD;
  for (int i = 0; i < raster::kClipPlanes; ++i) {
    if (!transform.clip_plane_enabled[i]) continue;
    state.clip_planes[state.clip_plane_count++] = transform.clip_planes[i];
  }
  return state;
}

raster::Lighting LightingOf(const LightingState& state) {
  raster::Lighting lighting;
  if (!state.enabled) return lighting;
  lighting.enabled = true;
  lighting.two_sided = state.two_sided;
  lighting.local_viewer = state.local_viewer;
  lighting.separate_specular = state.color_control == GL_SEPARATE_SPECULAR_COLOR;
  lighting.follows_color = TrackedMaterials(state);
  lighting.ambient = state.model_ambient;
  for (int i = 0; i < raster::kLights; ++i) {
    if (state.light_enabled[i]) lighting.lights[lighting.light_count++] = state.lights[i];
  }
  return lighting;
}

raster::PointState PointStateOf(const Context& gl) {
  const RasterizationState& state = gl.rasterization;
  raster::PointState point{.size = state.point_size,
                           .min_size = state.point_size_min,
                           .max_size = state.point_size_max,
                           .fade_threshold = state.point_fade_threshold,
                           .attenuation = state.point_attenuation,
                           .smooth = state.point_smooth,
                           .sprite = state.point_sprite,
                           .sprite_t_upwards = state.point_sprite_origin == GL_LOWER_LEFT};
  for (int unit = 0; unit < raster::kTextureUnits; ++unit) {
    if (gl.textures.units[unit].replaces_sprite_coordinates) point.sprite_units |= 1 << unit;
  }
  return point;
}

raster::PolygonState PolygonStateOf(const RasterizationState& state) {
  const auto mode = [&](int side) {
    return static_cast<raster::PolygonMode>(state.polygon_modes[side] - GL_POINT);
  };
  return {.front_is_clockwise = state.front_face == GL_CW,
          .culled = {state.cull_face && state.cull_face_mode != GL_BACK,
                     state.cull_face && state.cull_face_mode != GL_FRONT},
          .modes = {mode(0), mode(1)},
          .offset = state.polygon_offset,
          .offset_factor = state.polygon_offset_factor,
          .offset_units = state.polygon_offset_units,
          .stippled = state.polygon_stipple,
          .stipple = state.polygon_stipple_rows};
}

raster::PrimitiveState PrimitiveStateOf(const Context& gl) {
  const RasterizationState& state = gl.rasterization;
  const auto [x, y, width, height] = gl.transform.viewport;
  return {.viewport = {x, y, x + width, y + height},
          .depth_near = gl.transform.depth_range[0],
          .depth_far = gl.transform.depth_range[1],
          .flat = gl.lighting.shade_model == GL_FLAT,
          .multisample = gl.fragment.multisample.enabled,
          .point = PointStateOf(gl),
          .line = {.width = state.line_width,
                   .smooth = state.line_smooth,
                   .stippled = state.line_stipple,
                   .stipple_pattern = static_cast<uint16_t>(state.line_stipple_pattern),
                   .stipple_factor = state.line_stipple_repeat},
          .polygon = PolygonStateOf(state)};
}

raster::Attributes DeviceConstants(const Context& gl, const Attributes& constants) {
  raster::Attributes result;
  std::copy_n(constants.begin(), result.size(), result.begin());
  if (gl.color_index_mode) result[raster::kColor] = constants[kColorIndex];
  return result;
}

void AnnounceDraw(Context& gl, const raster::Mesh& mesh, raster::Attributes& constants) {
  if (const AttributeSet held = gl.observer->HoldMaterials(gl, mesh, constants)) {
    raster::Lighting lighting = LightingOf(gl.lighting);
    lighting.follows_color &= ~held;
    gl.device().SetLighting(lighting);
    gl.dirty |= kLighting;
  }
  gl.observer->BeforeDraw(gl, mesh, constants);
}

// `source` is the mesh or a shared pointer to it.
template <typename Source>
void DrawMesh(Context& gl, const raster::Mesh& mesh, const Source& source,
              const Attributes& values) {
  if (gl.feedback.render_mode != GL_RENDER) return RecordShapes(gl, Trace(gl, mesh, values));
  raster::Attributes constants = DeviceConstants(gl, values);
  if (gl.observer != nullptr) AnnounceDraw(gl, mesh, constants);
  gl.device().Draw(source, constants);
  if (gl.observer != nullptr) gl.observer->AfterDraw(gl, mesh, constants);
}

}  // namespace

void PrepareGeometry(Context& gl) {
  raster::Device& device = gl.device();
  if ((gl.dirty & kMatrices) != 0) {
    device.SetMatrices({gl.transform.modelview.top, gl.transform.projection.top});
  }
  if ((gl.dirty & kVertices) != 0) device.SetVertexState(VertexStateOf(gl));
  if ((gl.dirty & kLighting) != 0) device.SetLighting(LightingOf(gl.lighting));
  if ((gl.dirty & kPrimitives) != 0) device.SetPrimitiveState(PrimitiveStateOf(gl));
  gl.dirty &= ~(kMatrices | kVertices | kLighting | kPrimitives);
}

bool DrawsDirectly(const Context& gl) { return gl.lists.nesting == 0 && !gl.lists.open.list; }

raster::Topology TopologyOf(const Context& gl, GLenum mode) {
  if (mode == GL_QUADS && DrawsDirectly(gl)) return raster::Topology::kDirectQuads;
  return static_cast<raster::Topology>(mode);
}

raster::Topology TopologyOf(const Context& gl, const ArrayDraw& draw) {
  return draw.is_indexed() ? static_cast<raster::Topology>(draw.mode) : TopologyOf(gl, draw.mode);
}

bool MayMerge(const Context& gl) {
  return gl.system.shortcuts() && gl.observer == nullptr && gl.feedback.render_mode == GL_RENDER;
}

void Draw(Context& gl, Geometry& geometry, const Attributes& constants) {
  std::vector<Vec4>& colors = geometry.mesh.streams[raster::kColor];
  if (gl.color_index_mode) colors.swap(geometry.indexes);
  DrawMesh(gl, geometry.mesh, geometry.mesh, constants);
  if (gl.color_index_mode) colors.swap(geometry.indexes);
}

void Draw(Context& gl, const std::shared_ptr<const raster::Mesh>& mesh,
          const Attributes& constants) {
  DrawMesh(gl, *mesh, mesh, constants);
}

void Draw(Context& gl, raster::ArrayMesh& mesh, const Attributes& constants) {
  gl.device().Draw(mesh, DeviceConstants(gl, constants));
}

std::vector<raster::WindowShape> Trace(Context& gl, const raster::Mesh& mesh,
                                       const Attributes& constants) {
  std::array<raster::TexCoordState, raster::kTextureUnits> coordinates;
  for (int unit = 0; unit < raster::kTextureUnits; ++unit)
    coordinates[unit] = TexCoordsOf(gl, unit);
  // A clipped triangle has a few vertices, each much larger than it is in the mesh.
  Reservation shapes;
  if (!gl.Reserve(shapes, mesh.primitives.size() * 4 * sizeof(raster::WindowVertex))) return {};
  return gl.device().Trace(mesh, DeviceConstants(gl, constants), coordinates);
}

}  // namespace gltape::gl
