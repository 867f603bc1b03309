// Masking and clearing the buffers: sections 4.2.2 and 4.2.3.
#pragma once

#include "replay/gl/arguments.h"

namespace gltape::gl {

void ColorMask(Context& gl, GLboolean red, GLboolean green, GLboolean blue, GLboolean alpha);
void IndexMask(Context& gl, GLuint mask);
void DepthMask(Context& gl, GLboolean mask);
void StencilMask(Context& gl, GLuint mask);

void Clear(Context& gl, GLbitfield mask);
void ClearColor(Context& gl, float red, float green, float blue, float alpha);
void ClearIndex(Context& gl, float index);
void ClearDepth(Context& gl, double depth);
void ClearStencil(Context& gl, GLint value);

}  // namespace gltape::gl
