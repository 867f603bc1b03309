// The state of the geometry side, after the tables of section 6.2.
#include "replay/gl/state/geometry_listing.h"
#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

using raster::kColor;
using raster::kFogCoord;
using raster::kNormal;
using raster::kPosition;
using raster::kSecondaryColor;
using raster::kTexCoord0;

// The renderer knows nothing of OpenGL, and so has these numbers of its own.
static_assert(limits::kMaxLights == raster::kLights &&
              limits::kMaxClipPlanes == raster::kClipPlanes);
static_assert(limits::kPointSizeRange == raster::kMaxPointSize &&
              limits::kLineWidthRange == raster::kMaxLineWidth);
static_assert(limits::kMaxTextureUnits == raster::kTextureUnits &&
              limits::kMaxSamples == raster::kSamples);
static_assert(limits::kMaxViewportDims == raster::kMaxSize &&
              limits::kMaxTextureSize == raster::kMaxSize);

constexpr std::array kPointSizes = {1.0f, raster::kMaxPointSize};
constexpr std::array kLineWidths = {1.0f, raster::kMaxLineWidth};
constexpr std::array kViewportDimensions = {raster::kMaxSize, raster::kMaxSize};
constexpr float kSizeGranularity = 0.1f;

VertexArray& ArrayOf(Context& gl, int attribute) { return gl.arrays.arrays[attribute]; }

// clang-format off
#define CURRENT .groups = GL_CURRENT_BIT
#define TRANSFORM .groups = GL_TRANSFORM_BIT, .dirty = kVertices
#define LIGHTING .groups = GL_LIGHTING_BIT, .dirty = kLighting
#define POINT .groups = GL_POINT_BIT, .dirty = kPrimitives
#define LINE .groups = GL_LINE_BIT, .dirty = kPrimitives
#define POLYGON .groups = GL_POLYGON_BIT, .dirty = kPrimitives
#define TEX_GEN .groups = GL_TEXTURE_BIT, .dirty = kTextures, .scope = Scope::kActiveUnit
#define EVAL .groups = GL_EVAL_BIT
#define HINT .groups = GL_HINT_BIT
#define ARRAY .client_groups = GL_CLIENT_VERTEX_ARRAY_BIT
#define UNIT .scope = Scope::kActiveUnit
#define CLIENT_UNIT .scope = Scope::kClientUnit

constexpr Variable kGeometryVariables[] = {
  // Current values.
  GLTAPE_STATE(GL_CURRENT_COLOR, kColor, gl.assembly.Edit()[kColor], CURRENT),
  GLTAPE_STATE(GL_CURRENT_SECONDARY_COLOR, kColor, gl.assembly.Edit()[kSecondaryColor], CURRENT),
  GLTAPE_STATE(GL_CURRENT_INDEX, kFloat, gl.assembly.Edit()[kColorIndex].x, CURRENT),
  GLTAPE_STATE(GL_CURRENT_TEXTURE_COORDS, kFloat, gl.assembly.Edit()[kTexCoord0 + unit], CURRENT, UNIT),
  GLTAPE_STATE(GL_CURRENT_NORMAL, kColor, gl.assembly.Edit()[kNormal], CURRENT, .count = 3),
  GLTAPE_STATE(GL_CURRENT_FOG_COORD, kFloat, gl.assembly.Edit()[kFogCoord].x, CURRENT),
  GLTAPE_STATE(GL_EDGE_FLAG, kBoolean, gl.assembly.Edit()[kEdgeFlag].x, CURRENT),
  GLTAPE_STATE(GL_CURRENT_RASTER_POSITION, kFloat, gl.raster_position.vertex.position, CURRENT),
  GLTAPE_STATE(GL_CURRENT_RASTER_POSITION_VALID, kBoolean, gl.raster_position.valid, CURRENT),
  GLTAPE_STATE(GL_CURRENT_RASTER_DISTANCE, kFloat, gl.raster_position.vertex.fog, CURRENT),
  GLTAPE_STATE(GL_CURRENT_RASTER_COLOR, kColor, gl.raster_position.vertex.color, CURRENT),
  GLTAPE_STATE(GL_CURRENT_RASTER_SECONDARY_COLOR, kColor, gl.raster_position.vertex.secondary_color, CURRENT),
  GLTAPE_STATE(GL_CURRENT_RASTER_INDEX, kFloat, gl.raster_position.index, CURRENT),
  GLTAPE_STATE(GL_CURRENT_RASTER_TEXTURE_COORDS, kFloat, gl.raster_position.vertex.tex_coords[unit], CURRENT, UNIT),

  // Vertex arrays, which SaveArrays saves.
  GLTAPE_COMPUTED(GL_CLIENT_ACTIVE_TEXTURE, kEnum, GL_TEXTURE0 + gl.arrays.active_texture),
  GLTAPE_SWITCH(GL_VERTEX_ARRAY, ArrayOf(gl, kPosition).enabled, ARRAY),
  GLTAPE_STATE(GL_VERTEX_ARRAY_SIZE, kInteger, ArrayOf(gl, kPosition).size),
  GLTAPE_STATE(GL_VERTEX_ARRAY_TYPE, kEnum, ArrayOf(gl, kPosition).type),
  GLTAPE_STATE(GL_VERTEX_ARRAY_STRIDE, kInteger, ArrayOf(gl, kPosition).stride),
  GLTAPE_COMPUTED(GL_VERTEX_ARRAY_BUFFER_BINDING, kInteger, NameOf(ArrayOf(gl, kPosition).buffer)),
  GLTAPE_SWITCH(GL_NORMAL_ARRAY, ArrayOf(gl, kNormal).enabled, ARRAY),
  GLTAPE_STATE(GL_NORMAL_ARRAY_TYPE, kEnum, ArrayOf(gl, kNormal).type),
  GLTAPE_STATE(GL_NORMAL_ARRAY_STRIDE, kInteger, ArrayOf(gl, kNormal).stride),
  GLTAPE_COMPUTED(GL_NORMAL_ARRAY_BUFFER_BINDING, kInteger, NameOf(ArrayOf(gl, kNormal).buffer)),
  GLTAPE_SWITCH(GL_COLOR_ARRAY, ArrayOf(gl, kColor).enabled, ARRAY),
  GLTAPE_STATE(GL_COLOR_ARRAY_SIZE, kInteger, ArrayOf(gl, kColor).size),
  GLTAPE_STATE(GL_COLOR_ARRAY_TYPE, kEnum, ArrayOf(gl, kColor).type),
  GLTAPE_STATE(GL_COLOR_ARRAY_STRIDE, kInteger, ArrayOf(gl, kColor).stride),
  GLTAPE_COMPUTED(GL_COLOR_ARRAY_BUFFER_BINDING, kInteger, NameOf(ArrayOf(gl, kColor).buffer)),
  GLTAPE_SWITCH(GL_SECONDARY_COLOR_ARRAY, ArrayOf(gl, kSecondaryColor).enabled, ARRAY),
  GLTAPE_STATE(GL_SECONDARY_COLOR_ARRAY_SIZE, kInteger, ArrayOf(gl, kSecondaryColor).size),
  GLTAPE_STATE(GL_SECONDARY_COLOR_ARRAY_TYPE, kEnum, ArrayOf(gl, kSecondaryColor).type),
  GLTAPE_STATE(GL_SECONDARY_COLOR_ARRAY_STRIDE, kInteger, ArrayOf(gl, kSecondaryColor).stride),
  GLTAPE_COMPUTED(GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING, kInteger, NameOf(ArrayOf(gl, kSecondaryColor).buffer)),
  GLTAPE_SWITCH(GL_FOG_COORD_ARRAY, ArrayOf(gl, kFogCoord).enabled, ARRAY),
  GLTAPE_STATE(GL_FOG_COORD_ARRAY_TYPE, kEnum, ArrayOf(gl, kFogCoord).type),
  GLTAPE_STATE(GL_FOG_COORD_ARRAY_STRIDE, kInteger, ArrayOf(gl, kFogCoord).stride),
  GLTAPE_COMPUTED(GL_FOG_COORD_ARRAY_BUFFER_BINDING, kInteger, NameOf(ArrayOf(gl, kFogCoord).buffer)),
  GLTAPE_SWITCH(GL_INDEX_ARRAY, ArrayOf(gl, kColorIndex).enabled, ARRAY),
  GLTAPE_STATE(GL_INDEX_ARRAY_TYPE, kEnum, ArrayOf(gl, kColorIndex).type),
  GLTAPE_STATE(GL_INDEX_ARRAY_STRIDE, kInteger, ArrayOf(gl, kColorIndex).stride),
  GLTAPE_COMPUTED(GL_INDEX_ARRAY_BUFFER_BINDING, kInteger, NameOf(ArrayOf(gl, kColorIndex).buffer)),
  GLTAPE_SWITCH(GL_TEXTURE_COORD_ARRAY, ArrayOf(gl, kTexCoord0 + unit).enabled, ARRAY, CLIENT_UNIT),
  GLTAPE_STATE(GL_TEXTURE_COORD_ARRAY_SIZE, kInteger, ArrayOf(gl, kTexCoord0 + unit).size, CLIENT_UNIT),
  GLTAPE_STATE(GL_TEXTURE_COORD_ARRAY_TYPE, kEnum, ArrayOf(gl, kTexCoord0 + unit).type, CLIENT_UNIT),
  GLTAPE_STATE(GL_TEXTURE_COORD_ARRAY_STRIDE, kInteger, ArrayOf(gl, kTexCoord0 + unit).stride, CLIENT_UNIT),
  GLTAPE_COMPUTED(GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING, kInteger, NameOf(ArrayOf(gl, kTexCoord0 + unit).buffer), CLIENT_UNIT),
  GLTAPE_SWITCH(GL_EDGE_FLAG_ARRAY, ArrayOf(gl, kEdgeFlag).enabled, ARRAY),
  GLTAPE_STATE(GL_EDGE_FLAG_ARRAY_STRIDE, kInteger, ArrayOf(gl, kEdgeFlag).stride),
  GLTAPE_COMPUTED(GL_EDGE_FLAG_ARRAY_BUFFER_BINDING, kInteger, NameOf(ArrayOf(gl, kEdgeFlag).buffer)),
  GLTAPE_DERIVED(GL_VERTEX_ARRAY_COUNT_EXT, kInteger, 0),
  GLTAPE_DERIVED(GL_NORMAL_ARRAY_COUNT_EXT, kInteger, 0),
  GLTAPE_DERIVED(GL_COLOR_ARRAY_COUNT_EXT, kInteger, 0),
  GLTAPE_DERIVED(GL_INDEX_ARRAY_COUNT_EXT, kInteger, 0),
  GLTAPE_DERIVED(GL_TEXTURE_COORD_ARRAY_COUNT_EXT, kInteger, 0),
  GLTAPE_DERIVED(GL_EDGE_FLAG_ARRAY_COUNT_EXT, kInteger, 0),
  GLTAPE_STATE(GL_ARRAY_ELEMENT_LOCK_FIRST_EXT, kInteger, gl.arrays.locked_first),
  GLTAPE_STATE(GL_ARRAY_ELEMENT_LOCK_COUNT_EXT, kInteger, gl.arrays.locked_count),
  GLTAPE_COMPUTED(GL_ARRAY_BUFFER_BINDING, kInteger, NameOf(gl.buffers.array)),
  GLTAPE_COMPUTED(GL_ELEMENT_ARRAY_BUFFER_BINDING, kInteger, NameOf(gl.buffers.element_array)),
  GLTAPE_COMPUTED(GL_PIXEL_PACK_BUFFER_BINDING, kInteger, NameOf(gl.buffers.pixel_pack)),
  GLTAPE_COMPUTED(GL_PIXEL_UNPACK_BUFFER_BINDING, kInteger, NameOf(gl.buffers.pixel_unpack)),

  // Transformations.
  GLTAPE_STATE(GL_MATRIX_MODE, kEnum, gl.transform.matrix_mode, TRANSFORM),
  GLTAPE_STATE(GL_MODELVIEW_MATRIX, kFloat, gl.transform.modelview.top),
  GLTAPE_DERIVED(GL_TRANSPOSE_MODELVIEW_MATRIX, kFloat, Transpose(gl.transform.modelview.top)),
  GLTAPE_COMPUTED(GL_MODELVIEW_STACK_DEPTH, kInteger, gl.transform.modelview.depth()),
  GLTAPE_STATE(GL_PROJECTION_MATRIX, kFloat, gl.transform.projection.top),
  GLTAPE_DERIVED(GL_TRANSPOSE_PROJECTION_MATRIX, kFloat, Transpose(gl.transform.projection.top)),
  GLTAPE_COMPUTED(GL_PROJECTION_STACK_DEPTH, kInteger, gl.transform.projection.depth()),
  GLTAPE_STATE(GL_TEXTURE_MATRIX, kFloat, gl.transform.texture[unit].top, UNIT),
  GLTAPE_DERIVED(GL_TRANSPOSE_TEXTURE_MATRIX, kFloat, Transpose(gl.transform.texture[unit].top), UNIT),
  GLTAPE_COMPUTED(GL_TEXTURE_STACK_DEPTH, kInteger, gl.transform.texture[unit].depth(), UNIT),
  GLTAPE_STATE(GL_VIEWPORT, kInteger, gl.transform.viewport, .groups = GL_VIEWPORT_BIT),
  GLTAPE_STATE(GL_DEPTH_RANGE, kColor, gl.transform.depth_range, .groups = GL_VIEWPORT_BIT),
  GLTAPE_SWITCH(GL_NORMALIZE, gl.transform.normalize, TRANSFORM),
  GLTAPE_SWITCH(GL_RESCALE_NORMAL, gl.transform.rescale_normal, TRANSFORM),
  GLTAPE_SWITCH(GL_CLIP_PLANE0, gl.transform.clip_plane_enabled[0], TRANSFORM),
  GLTAPE_SWITCH(GL_CLIP_PLANE1, gl.transform.clip_plane_enabled[1], TRANSFORM),
  GLTAPE_SWITCH(GL_CLIP_PLANE2, gl.transform.clip_plane_enabled[2], TRANSFORM),
  GLTAPE_SWITCH(GL_CLIP_PLANE3, gl.transform.clip_plane_enabled[3], TRANSFORM),
  GLTAPE_SWITCH(GL_CLIP_PLANE4, gl.transform.clip_plane_enabled[4], TRANSFORM),
  GLTAPE_SWITCH(GL_CLIP_PLANE5, gl.transform.clip_plane_enabled[5], TRANSFORM),
  GLTAPE_SWITCH(GL_CLIP_DISTANCE6, gl.transform.clip_plane_enabled[6], TRANSFORM),
  GLTAPE_SWITCH(GL_CLIP_DISTANCE7, gl.transform.clip_plane_enabled[7], TRANSFORM),
  GLTAPE_SAVED(gl.transform.clip_planes, TRANSFORM),
  GLTAPE_SWITCH(GL_TEXTURE_GEN_S, gl.tex_gen[unit].enabled[0], TEX_GEN),
  GLTAPE_SWITCH(GL_TEXTURE_GEN_T, gl.tex_gen[unit].enabled[1], TEX_GEN),
  GLTAPE_SWITCH(GL_TEXTURE_GEN_R, gl.tex_gen[unit].enabled[2], TEX_GEN),
  GLTAPE_SWITCH(GL_TEXTURE_GEN_Q, gl.tex_gen[unit].enabled[3], TEX_GEN),
  GLTAPE_SAVED(gl.tex_gen[unit], TEX_GEN),

  // Lighting.
  GLTAPE_SWITCH(GL_LIGHTING, gl.lighting.enabled, .groups = GL_LIGHTING_BIT, .dirty = kLighting | kFragments),
  GLTAPE_STATE(GL_SHADE_MODEL, kEnum, gl.lighting.shade_model, LIGHTING),
  GLTAPE_SWITCH(GL_COLOR_MATERIAL, gl.lighting.color_material, LIGHTING),
  GLTAPE_STATE(GL_COLOR_MATERIAL_FACE, kEnum, gl.lighting.color_material_face, LIGHTING),
  GLTAPE_STATE(GL_COLOR_MATERIAL_PARAMETER, kEnum, gl.lighting.color_material_mode, LIGHTING),
  GLTAPE_STATE(GL_LIGHT_MODEL_AMBIENT, kColor, gl.lighting.model_ambient, LIGHTING),
  GLTAPE_STATE(GL_LIGHT_MODEL_LOCAL_VIEWER, kBoolean, gl.lighting.local_viewer, LIGHTING),
  GLTAPE_STATE(GL_LIGHT_MODEL_TWO_SIDE, kBoolean, gl.lighting.two_sided, LIGHTING),
  GLTAPE_STATE(GL_LIGHT_MODEL_COLOR_CONTROL, kEnum, gl.lighting.color_control, LIGHTING),
  GLTAPE_SWITCH(GL_LIGHT0, gl.lighting.light_enabled[0], LIGHTING),
  GLTAPE_SWITCH(GL_LIGHT1, gl.lighting.light_enabled[1], LIGHTING),
  GLTAPE_SWITCH(GL_LIGHT2, gl.lighting.light_enabled[2], LIGHTING),
  GLTAPE_SWITCH(GL_LIGHT3, gl.lighting.light_enabled[3], LIGHTING),
  GLTAPE_SWITCH(GL_LIGHT4, gl.lighting.light_enabled[4], LIGHTING),
  GLTAPE_SWITCH(GL_LIGHT5, gl.lighting.light_enabled[5], LIGHTING),
  GLTAPE_SWITCH(GL_LIGHT6, gl.lighting.light_enabled[6], LIGHTING),
  GLTAPE_SWITCH(GL_LIGHT7, gl.lighting.light_enabled[7], LIGHTING),
  GLTAPE_SAVED(gl.lighting.lights, LIGHTING),

  // Rasterization.
  GLTAPE_STATE(GL_POINT_SIZE, kFloat, gl.rasterization.point_size, POINT),
  GLTAPE_STATE(GL_POINT_SIZE_MIN, kFloat, gl.rasterization.point_size_min, POINT),
  GLTAPE_STATE(GL_POINT_SIZE_MAX, kFloat, gl.rasterization.point_size_max, POINT),
  GLTAPE_STATE(GL_POINT_FADE_THRESHOLD_SIZE, kFloat, gl.rasterization.point_fade_threshold, POINT),
  GLTAPE_STATE(GL_POINT_DISTANCE_ATTENUATION, kFloat, gl.rasterization.point_attenuation, POINT),
  GLTAPE_SWITCH(GL_POINT_SMOOTH, gl.rasterization.point_smooth, POINT),
  GLTAPE_SWITCH(GL_POINT_SPRITE, gl.rasterization.point_sprite, POINT),
  GLTAPE_STATE(GL_POINT_SPRITE_COORD_ORIGIN, kEnum, gl.rasterization.point_sprite_origin, POINT),
  GLTAPE_STATE(GL_LINE_WIDTH, kFloat, gl.rasterization.line_width, LINE),
  GLTAPE_SWITCH(GL_LINE_SMOOTH, gl.rasterization.line_smooth, LINE),
  GLTAPE_SWITCH(GL_LINE_STIPPLE, gl.rasterization.line_stipple, LINE),
  GLTAPE_STATE(GL_LINE_STIPPLE_PATTERN, kMask, gl.rasterization.line_stipple_pattern, LINE),
  GLTAPE_STATE(GL_LINE_STIPPLE_REPEAT, kInteger, gl.rasterization.line_stipple_repeat, LINE),
  GLTAPE_SWITCH(GL_CULL_FACE, gl.rasterization.cull_face, POLYGON),
  GLTAPE_STATE(GL_CULL_FACE_MODE, kEnum, gl.rasterization.cull_face_mode, POLYGON),
  GLTAPE_STATE(GL_FRONT_FACE, kEnum, gl.rasterization.front_face, POLYGON),
  GLTAPE_STATE(GL_POLYGON_MODE, kEnum, gl.rasterization.polygon_modes, POLYGON),
  GLTAPE_SWITCH(GL_POLYGON_SMOOTH, gl.rasterization.polygon_smooth, POLYGON),
  GLTAPE_SWITCH(GL_POLYGON_OFFSET_POINT, gl.rasterization.polygon_offset[0], POLYGON),
  GLTAPE_SWITCH(GL_POLYGON_OFFSET_LINE, gl.rasterization.polygon_offset[1], POLYGON),
  GLTAPE_SWITCH(GL_POLYGON_OFFSET_FILL, gl.rasterization.polygon_offset[2], POLYGON),
  GLTAPE_STATE(GL_POLYGON_OFFSET_FACTOR, kFloat, gl.rasterization.polygon_offset_factor, POLYGON),
  GLTAPE_STATE(GL_POLYGON_OFFSET_UNITS, kFloat, gl.rasterization.polygon_offset_units, POLYGON),
  GLTAPE_SWITCH(GL_POLYGON_STIPPLE, gl.rasterization.polygon_stipple, POLYGON),
  GLTAPE_SAVED(gl.rasterization.polygon_stipple_rows, .groups = GL_POLYGON_STIPPLE_BIT),

  // Evaluators. No group saves the maps themselves.
  GLTAPE_SWITCH(GL_MAP1_COLOR_4, gl.evaluators.enabled[0][0], EVAL),
  GLTAPE_SWITCH(GL_MAP1_INDEX, gl.evaluators.enabled[0][1], EVAL),
  GLTAPE_SWITCH(GL_MAP1_NORMAL, gl.evaluators.enabled[0][2], EVAL),
  GLTAPE_SWITCH(GL_MAP1_TEXTURE_COORD_1, gl.evaluators.enabled[0][3], EVAL),
  GLTAPE_SWITCH(GL_MAP1_TEXTURE_COORD_2, gl.evaluators.enabled[0][4], EVAL),
  GLTAPE_SWITCH(GL_MAP1_TEXTURE_COORD_3, gl.evaluators.enabled[0][5], EVAL),
  GLTAPE_SWITCH(GL_MAP1_TEXTURE_COORD_4, gl.evaluators.enabled[0][6], EVAL),
  GLTAPE_SWITCH(GL_MAP1_VERTEX_3, gl.evaluators.enabled[0][7], EVAL),
  GLTAPE_SWITCH(GL_MAP1_VERTEX_4, gl.evaluators.enabled[0][8], EVAL),
  GLTAPE_STATE(GL_MAP1_GRID_DOMAIN, kFloat, gl.evaluators.grid1_domain, EVAL),
  GLTAPE_STATE(GL_MAP1_GRID_SEGMENTS, kInteger, gl.evaluators.grid1_segments, EVAL),
  GLTAPE_SWITCH(GL_MAP2_COLOR_4, gl.evaluators.enabled[1][0], EVAL),
  GLTAPE_SWITCH(GL_MAP2_INDEX, gl.evaluators.enabled[1][1], EVAL),
  GLTAPE_SWITCH(GL_MAP2_NORMAL, gl.evaluators.enabled[1][2], EVAL),
  GLTAPE_SWITCH(GL_MAP2_TEXTURE_COORD_1, gl.evaluators.enabled[1][3], EVAL),
  GLTAPE_SWITCH(GL_MAP2_TEXTURE_COORD_2, gl.evaluators.enabled[1][4], EVAL),
  GLTAPE_SWITCH(GL_MAP2_TEXTURE_COORD_3, gl.evaluators.enabled[1][5], EVAL),
  GLTAPE_SWITCH(GL_MAP2_TEXTURE_COORD_4, gl.evaluators.enabled[1][6], EVAL),
  GLTAPE_SWITCH(GL_MAP2_VERTEX_3, gl.evaluators.enabled[1][7], EVAL),
  GLTAPE_SWITCH(GL_MAP2_VERTEX_4, gl.evaluators.enabled[1][8], EVAL),
  GLTAPE_STATE(GL_MAP2_GRID_DOMAIN, kFloat, gl.evaluators.grid2_domain, EVAL),
  GLTAPE_STATE(GL_MAP2_GRID_SEGMENTS, kInteger, gl.evaluators.grid2_segments, EVAL),
  GLTAPE_SWITCH(GL_AUTO_NORMAL, gl.evaluators.auto_normal, EVAL),

  // Hints.
  GLTAPE_STATE(GL_PERSPECTIVE_CORRECTION_HINT, kEnum, gl.hints.perspective_correction, HINT),
  GLTAPE_STATE(GL_POINT_SMOOTH_HINT, kEnum, gl.hints.point_smooth, HINT),
  GLTAPE_STATE(GL_LINE_SMOOTH_HINT, kEnum, gl.hints.line_smooth, HINT),
  GLTAPE_STATE(GL_POLYGON_SMOOTH_HINT, kEnum, gl.hints.polygon_smooth, HINT),
  GLTAPE_STATE(GL_FOG_HINT, kEnum, gl.hints.fog, HINT),
  GLTAPE_STATE(GL_GENERATE_MIPMAP_HINT, kEnum, gl.hints.generate_mipmap, HINT),
  GLTAPE_STATE(GL_TEXTURE_COMPRESSION_HINT, kEnum, gl.hints.texture_compression, HINT),

  // Lists, stacks, selection and feedback.
  GLTAPE_STATE(GL_LIST_BASE, kInteger, gl.lists.base, .groups = GL_LIST_BIT),
  GLTAPE_STATE(GL_LIST_INDEX, kInteger, gl.lists.open.name),
  GLTAPE_STATE(GL_LIST_MODE, kEnum, gl.lists.open.mode),
  GLTAPE_COMPUTED(GL_ATTRIB_STACK_DEPTH, kInteger, gl.stacks.server.depth),
  GLTAPE_COMPUTED(GL_CLIENT_ATTRIB_STACK_DEPTH, kInteger, gl.stacks.client.depth),
  GLTAPE_COMPUTED(GL_NAME_STACK_DEPTH, kInteger, gl.feedback.names.size()),
  GLTAPE_STATE(GL_RENDER_MODE, kEnum, gl.feedback.render_mode),
  GLTAPE_STATE(GL_SELECTION_BUFFER_SIZE, kInteger, gl.feedback.selection.size),
  GLTAPE_STATE(GL_FEEDBACK_BUFFER_SIZE, kInteger, gl.feedback.feedback.size),
  GLTAPE_STATE(GL_FEEDBACK_BUFFER_TYPE, kEnum, gl.feedback.feedback_type),

  // Limits.
  GLTAPE_DERIVED(GL_MAX_LIGHTS, kInteger, raster::kLights),
  GLTAPE_DERIVED(GL_MAX_CLIP_PLANES, kInteger, raster::kClipPlanes),
  GLTAPE_DERIVED(GL_MAX_MODELVIEW_STACK_DEPTH, kInteger, kMaxModelviewDepth),
  GLTAPE_DERIVED(GL_MAX_PROJECTION_STACK_DEPTH, kInteger, kMaxProjectionDepth),
  GLTAPE_DERIVED(GL_MAX_TEXTURE_STACK_DEPTH, kInteger, kMaxTextureDepth),
  GLTAPE_DERIVED(GL_MAX_ATTRIB_STACK_DEPTH, kInteger, kMaxAttributeDepth),
  GLTAPE_DERIVED(GL_MAX_CLIENT_ATTRIB_STACK_DEPTH, kInteger, kMaxAttributeDepth),
  GLTAPE_DERIVED(GL_MAX_NAME_STACK_DEPTH, kInteger, kMaxNameDepth),
  GLTAPE_DERIVED(GL_MAX_LIST_NESTING, kInteger, kMaxListNesting),
  GLTAPE_DERIVED(GL_MAX_EVAL_ORDER, kInteger, kMaxEvalOrder),
  GLTAPE_DERIVED(GL_MAX_VIEWPORT_DIMS, kInteger, kViewportDimensions),
  GLTAPE_DERIVED(GL_MAX_ELEMENTS_VERTICES, kInteger, limits::kMaxElementsVertices),
  GLTAPE_DERIVED(GL_MAX_ELEMENTS_INDICES, kInteger, limits::kMaxElementsIndices),
  GLTAPE_DERIVED(GL_SUBPIXEL_BITS, kInteger, limits::kSubpixelBits),
  GLTAPE_DERIVED(GL_POINT_SIZE_RANGE, kFloat, kPointSizes),
  GLTAPE_DERIVED(GL_ALIASED_POINT_SIZE_RANGE, kFloat, kPointSizes),
  GLTAPE_DERIVED(GL_POINT_SIZE_GRANULARITY, kFloat, kSizeGranularity),
  GLTAPE_DERIVED(GL_LINE_WIDTH_RANGE, kFloat, kLineWidths),
  GLTAPE_DERIVED(GL_ALIASED_LINE_WIDTH_RANGE, kFloat, kLineWidths),
  GLTAPE_DERIVED(GL_LINE_WIDTH_GRANULARITY, kFloat, kSizeGranularity),
};

#undef CURRENT
#undef TRANSFORM
#undef LIGHTING
#undef POINT
#undef LINE
#undef POLYGON
#undef TEX_GEN
#undef EVAL
#undef HINT
#undef ARRAY
#undef UNIT
#undef CLIENT_UNIT
// clang-format on

Restorer SaveMaterials(const Context& from) {
  return [saved = from.assembly.current()](Context& gl) {
    ForEach(kMaterials, [&](int attribute) { gl.assembly.Set(attribute, saved[attribute]); });
  };
}

Restorer SaveArrays(const Context& from) {
  return [arrays = from.arrays, buffers = from.buffers](Context& gl) {
    gl.arrays = arrays;
    gl.buffers.array = buffers.array;
    gl.buffers.element_array = buffers.element_array;
  };
}

Restorer SavePixelBuffers(const Context& from) {
  return [buffers = from.buffers](Context& gl) {
    gl.buffers.pixel_pack = buffers.pixel_pack;
    gl.buffers.pixel_unpack = buffers.pixel_unpack;
  };
}

void SaveGeometryState(Context& gl, GLbitfield groups, GLbitfield client_groups,
                       std::vector<Restorer>& restorers) {
  if ((groups & GL_LIGHTING_BIT) != 0) restorers.push_back(SaveMaterials(gl));
  if ((client_groups & GL_CLIENT_VERTEX_ARRAY_BIT) != 0) restorers.push_back(SaveArrays(gl));
  if ((client_groups & GL_CLIENT_PIXEL_STORE_BIT) != 0) restorers.push_back(SavePixelBuffers(gl));
}

}  // namespace

const StateTable& GeometryStateTable() {
  static constexpr StateTable kTable = {kGeometryVariables, SaveGeometryState, ListGeometryState};
  return kTable;
}

}  // namespace gltape::gl
