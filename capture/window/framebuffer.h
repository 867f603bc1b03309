// What the driver tells of the current context's buffers.
#pragma once

#include <GL/gl.h>

#include <cstddef>
#include <optional>

#include "capture/window/contexts.h"
#include "common/tape/wire.h"

namespace gltape::capture {

// Of a surface that is current, for drawing or only for reading.
Config CurrentConfig(const Surface& surface, bool is_drawn_on);

// RGBA, bottom row first. The pixels last until the context's next picture.
struct Picture {
  Size size;
  wire::Memory pixels;
};

// Each leaves the program's state as it was, and gives nothing where it could not do so.

// Of a drawable's GL_FRONT or GL_BACK, with its samples resolved.
std::optional<Picture> ReadDrawable(const Canvas& canvas, GLenum buffer);
// Of the colour buffer that is selected for drawing in a framebuffer object.
std::optional<Picture> ReadFramebufferObject();
// Of level 0 of the texture that is bound to `target`.
std::optional<Picture> ReadTexture(GLenum target);

}  // namespace gltape::capture
