// Fog and the per-fragment operations: sections 3.10 and 4.1.
#pragma once

#include "replay/gl/arguments.h"

namespace gltape::gl {

void Fog(Context& gl, GLenum pname, const Values& values);
void Scissor(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height);
void SampleCoverage(Context& gl, float value, GLboolean invert);
void AlphaFunc(Context& gl, GLenum function, float reference);
void StencilFunc(Context& gl, GLenum function, GLint reference, GLuint mask);
void StencilOp(Context& gl, GLenum on_fail, GLenum on_depth_fail, GLenum on_pass);
void DepthFunc(Context& gl, GLenum function);
void BlendFunc(Context& gl, GLenum source, GLenum target);
void BlendFuncSeparate(Context& gl, GLenum source_rgb, GLenum target_rgb, GLenum source_alpha,
                       GLenum target_alpha);
void BlendEquation(Context& gl, GLenum equation);
void BlendEquationSeparate(Context& gl, GLenum rgb, GLenum alpha);
void BlendColor(Context& gl, float red, float green, float blue, float alpha);
void LogicOp(Context& gl, GLenum operation);

}  // namespace gltape::gl
