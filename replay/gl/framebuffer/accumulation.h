// The accumulation buffer: section 4.2.4.
#pragma once

#include "replay/gl/arguments.h"

namespace gltape::gl {

void Accum(Context& gl, GLenum operation, float value);
void ClearAccum(Context& gl, float red, float green, float blue, float alpha);

// For glClear. `area` lies inside the framebuffer, which need not have such a buffer.
void ClearAccumulation(Context& gl, const raster::Rect& area);

}  // namespace gltape::gl
