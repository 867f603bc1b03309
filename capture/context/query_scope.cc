#include "capture/context/query_scope.h"

#include <utility>

#include "capture/context/context.h"
#include "capture/loader/symbols.h"

namespace gltape::capture {
namespace {

// The alignment is never 0, so this tells whether the query was refused.
bool IsBetweenBeginAndEnd() { return GetInteger(GL_PACK_ALIGNMENT) == 0; }

}  // namespace

QueryScope::QueryScope() : context_(CurrentContext()) {
  if (context_ != nullptr && IsBetweenBeginAndEnd()) context_ = nullptr;
  // Mesa executes a list some way behind compiling it, and glGetError then fails if that execution
  // has stopped between glBegin and glEnd.
  may_take_errors_ = possible() && !(context_->executes_lists &&
                                     GetInteger(GL_LIST_MODE) == GL_COMPILE_AND_EXECUTE);
  Accepted();
}

QueryScope::~QueryScope() {
  if (may_take_errors_) GLTAPE_DRIVER(glGetError)();
}

bool QueryScope::Accepted() {
  if (!may_take_errors_) return possible();
  const GLenum error = GLTAPE_DRIVER(glGetError)();
  // Like the driver, keep the first error until the program asks.
  if (context_->held_error == GL_NO_ERROR) context_->held_error = error;
  return error == GL_NO_ERROR;
}

void BeforeNewList(GLenum mode) {
  Context* const context = CurrentContext();
  if (context != nullptr && mode == GL_COMPILE_AND_EXECUTE) context->executes_lists = true;
}

GLint GetInteger(GLenum pname) {
  GLint value = 0;
  GLTAPE_DRIVER(glGetIntegerv)(pname, &value);
  return value;
}

GLint LevelParameter(GLenum target, GLint level, GLenum pname) {
  GLint value = 0;
  GLTAPE_DRIVER(glGetTexLevelParameteriv)(target, level, pname, &value);
  return value;
}

void* GetPointer(GLenum pname) {
  void* pointer = nullptr;
  GLTAPE_DRIVER(glGetPointerv)(pname, &pointer);
  return pointer;
}

GLenum ShownError(GLenum error) {
  Context* const context = CurrentContext();
  if (context == nullptr || context->held_error == GL_NO_ERROR || IsBetweenBeginAndEnd()) {
    return error;
  }
  return std::exchange(context->held_error, GL_NO_ERROR);
}

}  // namespace gltape::capture
