// Copying between framebuffers: ARB_framebuffer_object, section 4.3.3.
#pragma once

#include "replay/gl/arguments.h"

namespace gltape::gl {

void BlitFramebuffer(Context& gl, GLint source_x0, GLint source_y0, GLint source_x1,
                     GLint source_y1, GLint target_x0, GLint target_y0, GLint target_x1,
                     GLint target_y1, GLbitfield mask, GLenum filter);

}  // namespace gltape::gl
