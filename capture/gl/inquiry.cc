#include "capture/gl/inquiry.h"

#include <utility>

#include "capture/loader/symbols.h"
#include "capture/window/contexts.h"

namespace gltape::capture {
namespace {

// The alignment is never 0, so this tells whether the query was refused.
bool IsBetweenBeginAndEnd() { return GetInteger(GL_PACK_ALIGNMENT) == 0; }

}  // namespace

Inquiry::Inquiry() : context_(CurrentContext()) {
  if (context_ != nullptr && IsBetweenBeginAndEnd()) context_ = nullptr;
  Accepted();
}

Inquiry::~Inquiry() {
  if (possible()) GLTAPE_DRIVER(glGetError)();
}

bool Inquiry::Accepted() {
  if (!possible()) return false;
  const GLenum error = GLTAPE_DRIVER(glGetError)();
  // Like the driver, keep the first error until the program asks.
  if (context_->held_error == GL_NO_ERROR) context_->held_error = error;
  return error == GL_NO_ERROR;
}

GLint GetInteger(GLenum pname) {
  GLint value = 0;
  GLTAPE_DRIVER(glGetIntegerv)(pname, &value);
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
