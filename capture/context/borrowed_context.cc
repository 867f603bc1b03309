#include "capture/context/borrowed_context.h"

#include "capture/loader/symbols.h"

namespace gltape::capture {

GLfloat GetFloat(GLenum pname) {
  GLfloat value = 0;
  GLTAPE_DRIVER(glGetFloatv)(pname, &value);
  return value;
}

BorrowedContext::BorrowedContext() {
  if (!possible()) return;
  api_ = &CurrentApi();
  has_open_list_ = api_->compatible && GetInteger(GL_LIST_INDEX) != 0;
}

BorrowedContext::~BorrowedContext() {
  for (; !undo_.empty(); undo_.pop_back()) undo_.back()();
}

// In an open list the QueryScope may have left the program's own error with the driver.
bool BorrowedContext::Failed() const {
  return !has_open_list_ && GLTAPE_DRIVER(glGetError)() != GL_NO_ERROR;
}

void BorrowedContext::Bind(void (*bind)(GLenum, GLuint), GLenum target, GLenum binding,
                           GLuint object) {
  const GLuint before = GetInteger(binding);
  if (before == object) return;
  bind(target, object);
  undo_.emplace_back([=] { bind(target, before); });
}

void BorrowedContext::BindDrawFramebuffer(GLuint framebuffer) {
  if (!api_->framebuffer_objects) return;
  Bind(GLTAPE_DRIVER(glBindFramebuffer),
       api_->read_framebuffers ? GL_DRAW_FRAMEBUFFER : GL_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER_BINDING,
       framebuffer);
}

void BorrowedContext::BindReadFramebuffer(GLuint framebuffer) {
  if (!api_->read_framebuffers) return BindDrawFramebuffer(framebuffer);
  Bind(GLTAPE_DRIVER(glBindFramebuffer), GL_READ_FRAMEBUFFER, GL_READ_FRAMEBUFFER_BINDING,
       framebuffer);
}

void BorrowedContext::BindRenderbuffer(GLuint renderbuffer) {
  Bind(GLTAPE_DRIVER(glBindRenderbuffer), GL_RENDERBUFFER, GL_RENDERBUFFER_BINDING, renderbuffer);
}

void BorrowedContext::UnbindPixelBuffers() {
  if (!api_->pixel_buffers) return;
  Bind(GLTAPE_DRIVER(glBindBuffer), GL_PIXEL_PACK_BUFFER, GL_PIXEL_PACK_BUFFER_BINDING, 0);
  Bind(GLTAPE_DRIVER(glBindBuffer), GL_PIXEL_UNPACK_BUFFER, GL_PIXEL_UNPACK_BUFFER_BINDING, 0);
}

bool BorrowedContext::BindTexture(GLenum target, GLenum binding, GLuint texture) {
  if (!has_open_list_) Bind(GLTAPE_DRIVER(glBindTexture), target, binding, texture);
  return !has_open_list_;
}

bool BorrowedContext::SetReadBuffer(GLenum buffer) {
  if (api_->embedded && api_->version < 30) return true;  // There is only one.
  const GLenum before = GetInteger(GL_READ_BUFFER);
  if (before == buffer) return true;
  if (has_open_list_) return false;
  GLTAPE_DRIVER(glReadBuffer)(buffer);
  undo_.emplace_back([=] { GLTAPE_DRIVER(glReadBuffer)(before); });
  return true;
}

void BorrowedContext::Store(GLenum pname, GLint value) {
  const GLint before = GetInteger(pname);
  if (before == value) return;
  GLTAPE_DRIVER(glPixelStorei)(pname, value);
  undo_.emplace_back([=] { GLTAPE_DRIVER(glPixelStorei)(pname, before); });
}

bool BorrowedContext::PackPlainly() {
  UnbindPixelBuffers();
  Store(GL_PACK_ALIGNMENT, 4);
  if (!api_->embedded || api_->version >= 30) {
    for (const GLenum pname : {GL_PACK_ROW_LENGTH, GL_PACK_SKIP_ROWS, GL_PACK_SKIP_PIXELS}) {
      Store(pname, 0);
    }
  }
  if (!api_->embedded) Store(GL_PACK_SWAP_BYTES, GL_FALSE);
  if (api_->pack_invert) Store(GL_PACK_INVERT_MESA, GL_FALSE);
  // Some drivers decode what they read while this is on.
  if (api_->srgb_switch && GLTAPE_DRIVER(glIsEnabled)(GL_FRAMEBUFFER_SRGB)) {
    if (has_open_list_) return false;
    GLTAPE_DRIVER(glDisable)(GL_FRAMEBUFFER_SRGB);
    undo_.emplace_back([] { GLTAPE_DRIVER(glEnable)(GL_FRAMEBUFFER_SRGB); });
  }
  if (!api_->compatible) return true;
  for (const auto& [pname, neutral] : kNeutralTransfer) {
    const GLfloat before = GetFloat(pname);
    if (before == neutral) continue;
    if (has_open_list_) return false;
    GLTAPE_DRIVER(glPixelTransferf)(pname, neutral);
    undo_.emplace_back([name = pname, before] { GLTAPE_DRIVER(glPixelTransferf)(name, before); });
  }
  return true;
}

}  // namespace gltape::capture
