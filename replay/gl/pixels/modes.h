// The pixel maps and the zoom: sections 3.6.3 and 3.6.4.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void PixelMap(Context& gl, GLenum map, GLsizei size, Memory values, GLenum type);
void GetPixelMap(Context& gl, GLenum map, Reply& values, GLenum type);
void PixelZoom(Context& gl, float x, float y);

}  // namespace gltape::gl
