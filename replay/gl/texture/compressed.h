// Texture images from and to compressed blocks: sections 3.8.3 and 6.1.4.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void CompressedTexImage1D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width,
                          GLint border, GLsizei bytes, Memory blocks);
void CompressedTexImage2D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width,
                          GLsizei height, GLint border, GLsizei bytes, Memory blocks);
void CompressedTexImage3D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width,
                          GLsizei height, GLsizei depth, GLint border, GLsizei bytes,
                          Memory blocks);

void CompressedTexSubImage1D(Context& gl, GLenum target, GLint level, GLint x, GLsizei width,
                             GLenum format, GLsizei bytes, Memory blocks);
void CompressedTexSubImage2D(Context& gl, GLenum target, GLint level, GLint x, GLint y,
                             GLsizei width, GLsizei height, GLenum format, GLsizei bytes,
                             Memory blocks);
void CompressedTexSubImage3D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLint z,
                             GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                             GLsizei bytes, Memory blocks);

void GetCompressedTexImage(Context& gl, GLenum target, GLint level, Reply& blocks);

}  // namespace gltape::gl
