#include "replay/gl/framebuffer/clear.h"

#include "replay/gl/context.h"
#include "replay/gl/framebuffer/accumulation.h"
#include "replay/gl/framebuffer/target.h"
#include "replay/gl/texture/internal_format.h"

namespace gltape::gl {

void ColorMask(Context& gl, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha) {
  gl.Change(gl.fragment.color_mask, {red != 0, green != 0, blue != 0, alpha != 0}, kFragments);
}

void IndexMask(Context& gl, GLuint mask) { gl.Change(gl.fragment.index_mask, mask, kFragments); }

void DepthMask(Context& gl, GLboolean mask) {
  gl.Change(gl.fragment.depth.write_mask, mask != 0, kFragments);
}

void StencilMask(Context& gl, GLuint mask) {
  gl.Change(gl.fragment.stencil.write_mask, mask, kFragments);
}

void Clear(Context& gl, GLbitfield mask) {
  constexpr GLbitfield kBuffers =
      GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT | GL_ACCUM_BUFFER_BIT;
  if (mask & ~kBuffers) return gl.Fail(GL_INVALID_VALUE);
  if (!PrepareTarget(gl) || gl.feedback.render_mode != GL_RENDER) return;
  const FramebufferTraits& target = gl.framebuffers.target;
  const ClearState& clear = gl.fragment.clear;
  raster::ClearValues values;
  values.area = Scissored(gl, target.area);
  if (values.area.empty()) return;
  const raster::Format& colors =
      target.color_format ? target.color_format->storage() : raster::kRgba8;
  values.color = gl.color_index_mode ? static_cast<uint32_t>(raster::Truncate(clear.index))
                                     : colors.PackColor(clear.color);
  if (mask & GL_COLOR_BUFFER_BIT) values.color_mask = ColorWriteMask(gl, target);
  const raster::Format& depths = *target.depth_stencil_storage;
  values.depth_stencil = depths.PackDepth(clear.depth) | depths.stencil.Place(clear.stencil);
  if ((mask & GL_DEPTH_BUFFER_BIT) && target.has_depth) {
    values.depth_stencil_mask |= DepthStencilWriteMask(gl, target) & depths.depth.mask();
  }
  if ((mask & GL_STENCIL_BUFFER_BIT) && target.has_stencil) {
    values.depth_stencil_mask |= DepthStencilWriteMask(gl, target) & depths.stencil.mask();
  }
  if (values.color_mask != 0 || values.depth_stencil_mask != 0) gl.device().Clear(values);
  if (mask & GL_ACCUM_BUFFER_BIT) ClearAccumulation(gl, values.area);
}

void ClearColor(Context& gl, float red, float green, float blue, float alpha) {
  gl.fragment.clear.color = Clamped({red, green, blue, alpha});
}

void ClearIndex(Context& gl, float index) { gl.fragment.clear.index = index; }

void ClearDepth(Context& gl, double depth) {
  gl.fragment.clear.depth = raster::Clamp(depth, 0.0, 1.0);
}

void ClearStencil(Context& gl, GLint value) { gl.fragment.clear.stencil = value; }

}  // namespace gltape::gl
