// The buffers that calls draw on, as the device takes them, and what part of them may be written.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/framebuffer/framebuffer_state.h"

namespace gltape::gl {

// Sends the target if it is dirty. False, having raised the error, if it is incomplete.
bool PrepareTarget(Context& gl);

// What the scissor test leaves of `area`. An empty result has no width or height.
raster::Rect Scissored(const Context& gl, const raster::Rect& area);
// The bits of a pixel that the masks let through.
raster::PixelBits ColorWriteMask(const Context& gl, const FramebufferTraits& target);
raster::PixelBits DepthStencilWriteMask(const Context& gl, const FramebufferTraits& target);

}  // namespace gltape::gl
