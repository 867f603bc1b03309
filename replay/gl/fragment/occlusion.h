// Occlusion queries: sections 4.1.7 and 6.1.12.
#pragma once

#include <span>

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"

namespace gltape::gl {

void GenQueries(Context& gl, GLsizei n, Reply& names);
void DeleteQueries(Context& gl, GLsizei n, std::span<const GLuint> names);
GLboolean IsQuery(Context& gl, GLuint name);
void BeginQuery(Context& gl, GLenum target, GLuint name);
void EndQuery(Context& gl, GLenum target);
void GetQuery(Context& gl, GLenum target, GLenum pname, Reply& reply);
void GetQueryObject(Context& gl, GLuint name, GLenum pname, Reply& reply);

}  // namespace gltape::gl
