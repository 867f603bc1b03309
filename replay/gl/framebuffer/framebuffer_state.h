// Which buffers a context draws on and reads from.
#pragma once

#include <GL/gl.h>

#include <array>
#include <memory>

namespace gltape::gl {

class Drawable;
class TextureObject;
struct Renderbuffer;

inline constexpr int kColorAttachments = 8;

// A renderbuffer, one image of a texture, or nothing.
struct Attachment {
  std::shared_ptr<Renderbuffer> renderbuffer;
  std::shared_ptr<TextureObject> texture;
  int face = 0, level = 0, layer = 0;

  explicit operator bool() const { return renderbuffer || texture; }
  friend bool operator==(const Attachment&, const Attachment&) = default;
};

// A framebuffer object. The one named 0 stands for the drawables, and has no attachments.
struct Framebuffer {
  static constexpr int kDepth = kColorAttachments, kStencil = kDepth + 1;

  GLuint name = 0;
  GLenum draw_buffer = GL_NONE, read_buffer = GL_NONE;
  std::array<Attachment, kStencil + 1> attachments;
};

struct FramebufferState {
  std::shared_ptr<Drawable> draw_drawable, read_drawable;  // Null in a context with no surface.
  bool had_drawable = false;
  std::shared_ptr<Framebuffer> window = std::make_shared<Framebuffer>();
  std::shared_ptr<Framebuffer> draw = window, read = window;  // Never null.
  std::shared_ptr<Renderbuffer> renderbuffer;
};

}  // namespace gltape::gl
