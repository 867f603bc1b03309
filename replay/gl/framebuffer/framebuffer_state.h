// Which buffers a context draws on and reads from.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <array>
#include <memory>

#include "proto/limits.h"
#include "replay/gl/system.h"

namespace gltape::gl {

class Drawable;
class TextureObject;
struct InternalFormat;

inline constexpr int kColorAttachments = limits::kMaxColorAttachments;

struct Renderbuffer {
  GLuint name = 0;
  GLenum requested_format = GL_RGBA;
  const InternalFormat* format = nullptr;  // Null until it has storage.
  int width = 0, height = 0, samples = 0;
  std::shared_ptr<raster::Surface> surface;  // Null while it is empty.
  Reservation reservation;
  const char* passed_limit = nullptr;  // Its name, if that is why the last storage was refused.
};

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
  GLenum draw_buffer = GL_COLOR_ATTACHMENT0, read_buffer = GL_COLOR_ATTACHMENT0;
  std::array<Attachment, kStencil + 1> attachments;
};

// What the fragment operations need to know of a framebuffer.
struct FramebufferTraits {
  raster::Rect area;
  int samples = 0;                               // 0 unless it is multisampled.
  const InternalFormat* color_format = nullptr;  // Of the selected buffers; null if there are none.
  bool has_depth = false, has_stencil = false;
  const raster::Format* depth_stencil_storage = &raster::kDepth24Stencil8;
};

struct FramebufferState {
  FramebufferState() { window->draw_buffer = window->read_buffer = GL_NONE; }

  std::shared_ptr<Drawable> draw_drawable, read_drawable;  // Null in a context with no surface.
  bool had_back_buffer = false;
  std::shared_ptr<Framebuffer> window = std::make_shared<Framebuffer>();
  std::shared_ptr<Framebuffer> draw = window, read = window;  // Never null.
  std::shared_ptr<Renderbuffer> renderbuffer;
  FramebufferTraits target;  // Of the device's target, unless that is dirty.
};

}  // namespace gltape::gl
