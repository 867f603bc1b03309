// Setting how pixels are stored and transferred: sections 3.6.1 to 3.6.3.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void PixelStore(Context& gl, GLenum pname, const Values& values);
void PixelTransfer(Context& gl, GLenum pname, const Values& values);
void PixelMap(Context& gl, GLenum map, GLsizei size, Memory values, GLenum type);
void GetPixelMap(Context& gl, GLenum map, Reply& values, GLenum type);
void PixelZoom(Context& gl, float x, float y);

}  // namespace gltape::gl
