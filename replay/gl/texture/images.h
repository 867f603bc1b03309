// Texture images from and to a program's pixels: sections 3.8.1, 3.8.2 and 6.1.4.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void TexImage1D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLsizei width,
                GLint border, GLenum format, GLenum type, Memory pixels);
void TexImage2D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLsizei width,
                GLsizei height, GLint border, GLenum format, GLenum type, Memory pixels);
void TexImage3D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLsizei width,
                GLsizei height, GLsizei depth, GLint border, GLenum format, GLenum type,
                Memory pixels);

void TexSubImage1D(Context& gl, GLenum target, GLint level, GLint x, GLsizei width, GLenum format,
                   GLenum type, Memory pixels);
void TexSubImage2D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLsizei width,
                   GLsizei height, GLenum format, GLenum type, Memory pixels);
void TexSubImage3D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLint z,
                   GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type,
                   Memory pixels);

void GetTexImage(Context& gl, GLenum target, GLint level, GLenum format, GLenum type,
                 Reply& pixels);
void GenerateMipmap(Context& gl, GLenum target);

}  // namespace gltape::gl
