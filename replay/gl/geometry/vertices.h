// Immediate mode: sections 2.6, 2.7 and 2.9.
#pragma once

#include "replay/gl/arguments.h"

namespace gltape::gl {

void Begin(Context& gl, GLenum mode);
void End(Context& gl);
void Vertex(Context& gl, Vec4 position);
void Normal(Context& gl, Vec4 normal);
void Color(Context& gl, Vec4 color);
void SecondaryColor(Context& gl, Vec4 color);
void Index(Context& gl, Vec4 index);
void TexCoord(Context& gl, Vec4 coordinates);
void MultiTexCoord(Context& gl, GLenum target, Vec4 coordinates);
void FogCoord(Context& gl, Vec4 coordinate);
void EdgeFlag(Context& gl, GLboolean flag);
void Rect(Context& gl, Vec4 corners);

constexpr bool IsPrimitiveMode(GLenum mode) { return mode <= GL_POLYGON; }

}  // namespace gltape::gl
