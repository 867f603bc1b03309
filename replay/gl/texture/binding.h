// Naming and binding texture objects: section 3.8.12.
#pragma once

#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void GenTextures(Context& gl, GLsizei n, Reply& names);
void DeleteTextures(Context& gl, GLsizei n, std::span<const GLuint> names);
GLboolean IsTexture(Context& gl, GLuint name);
void BindTexture(Context& gl, GLenum target, GLuint name);
void ActiveTexture(Context& gl, GLenum unit);
void PrioritizeTextures(Context& gl, GLsizei n, std::span<const GLuint> names,
                        std::span<const GLfloat> priorities);
GLboolean AreTexturesResident(Context& gl, GLsizei n, std::span<const GLuint> names,
                              Reply& residences);

}  // namespace gltape::gl
