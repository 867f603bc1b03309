#include "common/calls/argument_sizes.h"

#include <GL/gl.h>

#include "proto/counts.h"

namespace gltape {
namespace {

// The least GL_MAX_EVAL_ORDER is 8; Mesa's and ours is 30, and no driver is known to pass this.
constexpr int kHighestMapOrder = 64;

bool IsMap2(GLenum target) { return target >= GL_MAP2_COLOR_4; }

bool IsMapAxis(int components, int stride, int order) {
  return components != 0 && stride >= components && order >= 1 && order <= kHighestMapOrder;
}

size_t ToLastPoint(int stride, int order) { return static_cast<size_t>(stride) * (order - 1); }

}  // namespace

size_t TypeSize(uint32_t type) {
  switch (type) {
    case GL_BYTE:
    case GL_UNSIGNED_BYTE: return 1;
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
    case GL_HALF_FLOAT: return 2;
    case GL_INT:
    case GL_UNSIGNED_INT:
    case GL_FLOAT:
    case GL_FIXED: return 4;
    case GL_DOUBLE: return 8;
    default: return 0;
  }
}

size_t ArrayElementSize(int size, uint32_t type) {
  if (type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV) return 4;
  if (size == GL_BGRA) size = 4;
  return size >= 1 && size <= 4 ? size * TypeSize(type) : 0;
}

size_t CallListsSize(int count, uint32_t type) {
  if (count < 0 || type < GL_BYTE || type > GL_4_BYTES) return 0;
  return count * (type >= GL_2_BYTES ? size_t{2} + type - GL_2_BYTES : TypeSize(type));
}

size_t MapPointsCount(uint32_t target, int u_stride, int u_order) {
  const int components = counts::MapComponents(target);
  if (IsMap2(target) || !IsMapAxis(components, u_stride, u_order)) return 0;
  return ToLastPoint(u_stride, u_order) + components;
}

size_t MapPointsCount(uint32_t target, int u_stride, int u_order, int v_stride, int v_order) {
  const int components = counts::MapComponents(target);
  if (!IsMap2(target) || !IsMapAxis(components, u_stride, u_order) ||
      !IsMapAxis(components, v_stride, v_order)) {
    return 0;
  }
  return ToLastPoint(u_stride, u_order) + ToLastPoint(v_stride, v_order) + components;
}

size_t GetMapCount(uint32_t target, uint32_t query, int u_order, int v_order) {
  const size_t components = counts::MapComponents(target);
  const size_t axes = IsMap2(target) ? 2 : 1;
  if (components == 0) return 0;
  switch (query) {
    case GL_ORDER: return axes;
    case GL_DOMAIN: return 2 * axes;
    case GL_COEFF: return components * u_order * (axes == 2 ? v_order : 1);
    default: return 0;
  }
}

size_t GetCount(uint32_t pname) {
  switch (pname) {
    case GL_MODELVIEW_MATRIX:
    case GL_PROJECTION_MATRIX:
    case GL_TEXTURE_MATRIX:
    case GL_COLOR_MATRIX:
    case GL_TRANSPOSE_MODELVIEW_MATRIX:
    case GL_TRANSPOSE_PROJECTION_MATRIX:
    case GL_TRANSPOSE_TEXTURE_MATRIX:
    case GL_TRANSPOSE_COLOR_MATRIX: return 16;
    case GL_ACCUM_CLEAR_VALUE:
    case GL_BLEND_COLOR:
    case GL_COLOR_CLEAR_VALUE:
    case GL_COLOR_WRITEMASK:
    case GL_CURRENT_COLOR:
    case GL_CURRENT_RASTER_COLOR:
    case GL_CURRENT_RASTER_POSITION:
    case GL_CURRENT_RASTER_SECONDARY_COLOR:
    case GL_CURRENT_RASTER_TEXTURE_COORDS:
    case GL_CURRENT_SECONDARY_COLOR:
    case GL_CURRENT_TEXTURE_COORDS:
    case GL_FOG_COLOR:
    case GL_LIGHT_MODEL_AMBIENT:
    case GL_MAP2_GRID_DOMAIN:
    case GL_SCISSOR_BOX:
    case GL_VIEWPORT: return 4;
    case GL_CURRENT_NORMAL:
    case GL_POINT_DISTANCE_ATTENUATION: return 3;
    case GL_ALIASED_LINE_WIDTH_RANGE:
    case GL_ALIASED_POINT_SIZE_RANGE:
    case GL_DEPTH_RANGE:
    case GL_LINE_WIDTH_RANGE:
    case GL_MAP1_GRID_DOMAIN:
    case GL_MAP2_GRID_SEGMENTS:
    case GL_MAX_VIEWPORT_DIMS:
    case GL_POINT_SIZE_RANGE:
    case GL_POLYGON_MODE: return 2;
    default: return 1;
  }
}

}  // namespace gltape
