// Texture images from the framebuffer: section 3.8.2.
#pragma once

#include "replay/gl/arguments.h"

namespace gltape::gl {

void CopyTexImage1D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLint x,
                    GLint y, GLsizei width, GLint border);
void CopyTexImage2D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLint x,
                    GLint y, GLsizei width, GLsizei height, GLint border);

void CopyTexSubImage1D(Context& gl, GLenum target, GLint level, GLint x_offset, GLint x, GLint y,
                       GLsizei width);
void CopyTexSubImage2D(Context& gl, GLenum target, GLint level, GLint x_offset, GLint y_offset,
                       GLint x, GLint y, GLsizei width, GLsizei height);
void CopyTexSubImage3D(Context& gl, GLenum target, GLint level, GLint x_offset, GLint y_offset,
                       GLint z_offset, GLint x, GLint y, GLsizei width, GLsizei height);

}  // namespace gltape::gl
