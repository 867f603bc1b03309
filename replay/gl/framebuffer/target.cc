#include "replay/gl/framebuffer/target.h"

#include <algorithm>

#include "replay/gl/context.h"
#include "replay/gl/framebuffer/completeness.h"
#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/pixels/transfer.h"

namespace gltape::gl {

bool PrepareTarget(Context& gl) {
  raster::Device& device = gl.device();
  if (!(gl.dirty & kTarget)) return true;
  ReportUnsupported(gl, *gl.framebuffers.draw);
  const std::optional<SelectedBuffers> target = SelectForDrawing(gl);
  if (!target) return false;
  device.SetTarget(*target);
  gl.framebuffers.target = target->traits;
  gl.dirty = (gl.dirty & ~kTarget) | kFragments;
  return true;
}

raster::Rect Scissored(const Context& gl, const raster::Rect& area) {
  if (!gl.fragment.scissor.enabled) return area;
  const auto [x, y, width, height] = gl.fragment.scissor.box;
  const raster::Rect left = Intersect(area, RectAt(x, y, width, height));
  return left.empty() ? raster::Rect() : left;
}

raster::PixelBits ColorWriteMask(const Context& gl, const FramebufferTraits& target) {
  if (!target.color_format) return 0;
  if (gl.color_index_mode) {
    const int missing = 8 - std::clamp(WindowConfig(gl).index_bits, 0, 8);
    return gl.fragment.index_mask & kIndexBits >> missing;
  }
  const raster::Format& format = target.color_format->storage();
  raster::PixelBits mask = 0;
  for (int channel = kRed; channel <= kAlpha; ++channel) {
    if (gl.fragment.color_mask[channel]) mask |= format.channels[channel].mask();
  }
  return mask & StoredBits(*target.color_format);
}

raster::PixelBits DepthStencilWriteMask(const Context& gl, const FramebufferTraits& target) {
  const raster::Format& format = *target.depth_stencil_storage;
  return (gl.fragment.depth.write_mask ? format.depth.mask() : 0) |
         format.stencil.Place(gl.fragment.stencil.write_mask);
}

}  // namespace gltape::gl
