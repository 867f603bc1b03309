// Asking the driver things, without a trace in the program's glGetError.
#pragma once

#include <GL/gl.h>

namespace gltape::capture {

struct Context;

// While this lives we may query the current context, and our own errors are dropped. The program's
// error waits in its Context.
//
// Between glBegin and glEnd every query raises GL_INVALID_OPERATION, and nothing can take that
// back. So a QueryScope belongs only around a call that would raise the same error there.
class QueryScope {
 public:
  QueryScope();
  QueryScope(const QueryScope&) = delete;
  QueryScope& operator=(const QueryScope&) = delete;
  ~QueryScope();

  // False without a context, and between glBegin and glEnd.
  bool possible() const { return context_ != nullptr; }

  // Whether the program's call, made just now, raised no error that we can learn of.
  bool Accepted();

 private:
  Context* context_;
  bool may_take_errors_ = false;
};

void BeforeNewList(GLenum mode);

// 0 if the driver does not know the name.
GLint GetInteger(GLenum pname);
GLint LevelParameter(GLenum target, GLint level, GLenum pname);
void* GetPointer(GLenum pname);

// The answer of the program's glGetError, given the driver's.
GLenum ShownError(GLenum error);

}  // namespace gltape::capture
