// Framebuffer objects: ARB_framebuffer_object, section 4.4.
#pragma once

#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void GenFramebuffers(Context& gl, GLsizei n, Reply& names);
void DeleteFramebuffers(Context& gl, GLsizei n, std::span<const GLuint> names);
GLboolean IsFramebuffer(Context& gl, GLuint name);
void BindFramebuffer(Context& gl, GLenum target, GLuint name);
GLenum CheckFramebufferStatus(Context& gl, GLenum target);

void FramebufferTexture1D(Context& gl, GLenum target, GLenum point, GLenum texture_target,
                          GLuint texture, GLint level);
void FramebufferTexture2D(Context& gl, GLenum target, GLenum point, GLenum texture_target,
                          GLuint texture, GLint level);
void FramebufferTexture3D(Context& gl, GLenum target, GLenum point, GLenum texture_target,
                          GLuint texture, GLint level, GLint layer);
void FramebufferTextureLayer(Context& gl, GLenum target, GLenum point, GLuint texture, GLint level,
                             GLint layer);
void FramebufferRenderbuffer(Context& gl, GLenum target, GLenum point, GLenum renderbuffer_target,
                             GLuint renderbuffer);
void GetFramebufferAttachmentParameter(Context& gl, GLenum target, GLenum point, GLenum pname,
                                       Reply& reply);

// In the order of the names that ask for their sizes.
inline constexpr GLenum kBufferComponents[] = {GL_RED,   GL_GREEN, GL_BLUE,
                                               GL_ALPHA, GL_DEPTH, GL_STENCIL};

// What glGet says of the framebuffer for drawing: the bits of one of those, and its samples.
int DrawFramebufferBits(const Context& gl, GLenum component);
int DrawFramebufferSamples(const Context& gl);

}  // namespace gltape::gl
