// Renderbuffer objects: ARB_framebuffer_object, section 4.4.2.1.
#pragma once

#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/framebuffer/framebuffer_state.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void GenRenderbuffers(Context& gl, GLsizei n, Reply& names);
void DeleteRenderbuffers(Context& gl, GLsizei n, std::span<const GLuint> names);
GLboolean IsRenderbuffer(Context& gl, GLuint name);
void BindRenderbuffer(Context& gl, GLenum target, GLuint name);
void RenderbufferStorage(Context& gl, GLenum target, GLenum format, GLsizei width, GLsizei height);
void RenderbufferStorageMultisample(Context& gl, GLenum target, GLsizei samples, GLenum format,
                                    GLsizei width, GLsizei height);
void GetRenderbufferParameter(Context& gl, GLenum target, GLenum pname, Reply& reply);

// False for an unknown name.
bool QueryRenderbuffer(const Renderbuffer& buffer, GLenum pname, Reply& reply);

}  // namespace gltape::gl
