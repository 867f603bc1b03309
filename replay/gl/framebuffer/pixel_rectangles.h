// Drawing, reading and copying rectangles of pixels: sections 3.6.4, 4.3.1, 4.3.2 and 4.3.3.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void DrawPixels(Context& gl, GLsizei width, GLsizei height, GLenum format, GLenum type,
                Memory pixels);
void ReadPixels(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum format,
                GLenum type, Reply& pixels);
void CopyPixels(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height, GLenum type);

}  // namespace gltape::gl
