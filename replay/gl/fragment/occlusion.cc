#include "replay/gl/fragment/occlusion.h"

#include "replay/gl/objects.h"

namespace gltape::gl {

void GenQueries(Context& gl, GLsizei n, Reply& names) {
  GenerateNames(gl, gl.queries.names, n, names);
}

void DeleteQueries(Context& gl, GLsizei n, std::span<const GLuint> names) {
  DeleteObjects(gl, gl.queries.names, n, names, [&](const auto& query) {
    if (gl.queries.active == query) EndQuery(gl, GL_SAMPLES_PASSED);
  });
}

GLboolean IsQuery(Context& gl, GLuint name) { return gl.queries.names.Find(name) != nullptr; }

void BeginQuery(Context& gl, GLenum target, GLuint name) {
  if (target != GL_SAMPLES_PASSED) return gl.Fail(GL_INVALID_ENUM);
  if (name == 0 || gl.queries.active) return gl.Fail(GL_INVALID_OPERATION);
  gl.queries.active = FindOrMake(gl, gl.queries.names, name);
  if (gl.queries.active) gl.device().StartCounting();
}

void EndQuery(Context& gl, GLenum target) {
  if (target != GL_SAMPLES_PASSED) return gl.Fail(GL_INVALID_ENUM);
  if (!gl.queries.active) return gl.Fail(GL_INVALID_OPERATION);
  gl.queries.active->samples = gl.device().StopCounting();
  gl.queries.active = nullptr;
}

void GetQuery(Context& gl, GLenum target, GLenum pname, Reply& reply) {
  if (target != GL_SAMPLES_PASSED) return gl.Fail(GL_INVALID_ENUM);
  switch (pname) {
    case GL_CURRENT_QUERY: return reply.PutInteger(NameOf(gl.queries.active));
    case GL_QUERY_COUNTER_BITS: return reply.PutInteger(std::numeric_limits<uint64_t>::digits);
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

void GetQueryObject(Context& gl, GLuint name, GLenum pname, Reply& reply) {
  const std::shared_ptr<Query>& query = gl.queries.names.Find(name);
  if (!query || query == gl.queries.active) return gl.Fail(GL_INVALID_OPERATION);
  switch (pname) {
    case GL_QUERY_RESULT: return reply.PutInteger(static_cast<int64_t>(query->samples));
    case GL_QUERY_RESULT_AVAILABLE: return reply.PutBoolean(true);
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

}  // namespace gltape::gl
