// The program's context, lent to us for reading pixels.
#pragma once

#include <GL/gl.h>

#include <functional>
#include <vector>

#include "capture/context/api.h"
#include "capture/context/query_scope.h"

namespace gltape::capture {

// The pixel transfer state that changes a colour, with the values that leave it alone.
inline constexpr std::pair<GLenum, GLfloat> kNeutralTransfer[] = {
    {GL_MAP_COLOR, 0},  {GL_RED_SCALE, 1},   {GL_GREEN_SCALE, 1},
    {GL_BLUE_SCALE, 1}, {GL_ALPHA_SCALE, 1}, {GL_RED_BIAS, 0},
    {GL_GREEN_BIAS, 0}, {GL_BLUE_BIAS, 0},   {GL_ALPHA_BIAS, 0}};

GLfloat GetFloat(GLenum pname);

// Whatever is changed through this is put back at its end. The program's attribute stacks may be
// full, so each value is saved by hand; and we make no objects, which would shift its names.
//
// The changes that return false could not be made, since they would go into an open display list.
class BorrowedContext {
 public:
  BorrowedContext();
  BorrowedContext(const BorrowedContext&) = delete;
  BorrowedContext& operator=(const BorrowedContext&) = delete;
  ~BorrowedContext();

  // If not, nothing else may be called.
  bool possible() const { return inquiry_.possible(); }
  const Api& api() const { return *api_; }
  bool has_open_list() const { return has_open_list_; }
  // Whether one of our calls has raised an error since the last time, as far as we can learn.
  bool Failed() const;

  void BindDrawFramebuffer(GLuint framebuffer);
  void BindReadFramebuffer(GLuint framebuffer);
  void BindRenderbuffer(GLuint renderbuffer);
  void UnbindPixelBuffers();
  bool BindTexture(GLenum target, GLenum binding, GLuint texture);
  bool SetReadBuffer(GLenum buffer);
  // Has reads give the stored colours, in rows without gaps, in our own memory.
  bool PackPlainly();

 private:
  void Bind(void (*bind)(GLenum, GLuint), GLenum target, GLenum binding, GLuint object);
  void Store(GLenum pname, GLint value);

  QueryScope inquiry_;
  const Api* api_ = nullptr;
  bool has_open_list_ = false;
  std::vector<std::function<void()>> undo_;
};

}  // namespace gltape::capture
