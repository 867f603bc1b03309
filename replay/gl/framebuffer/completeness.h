// Whether a framebuffer can be used: ARB_framebuffer_object, section 4.4.4.
#pragma once

#include "replay/gl/framebuffer/framebuffer_state.h"
#include "replay/gl/pixels/pixel_layout.h"

namespace gltape::gl {

struct AttachedImage {
  const InternalFormat* format = nullptr;  // Null if there is no image.
  Extent size;
  int samples = 0;
};

AttachedImage Describe(const Attachment& attachment);

// What glCheckFramebufferStatus returns. `drawable`, which may be null, stands behind name 0.
GLenum Completeness(const Framebuffer& framebuffer, const Drawable* drawable);

class Context;

// For a framebuffer that is being used: reports what a driver may have there and we have not. Until
// then, a program may only be finding out what its driver allows.
void ReportUnsupported(Context& gl, const Framebuffer& framebuffer);

}  // namespace gltape::gl
