#include "replay/gl/framebuffer/completeness.h"

#include <optional>
#include <string>

#include "replay/gl/context.h"
#include "replay/gl/texture/texture_object.h"

namespace gltape::gl {
namespace {

bool SuitsPoint(const Attachment& attachment, const AttachedImage& image, size_t point) {
  if (!image.format || image.size.empty() || attachment.layer >= image.size.depth) return false;
  if (point == Framebuffer::kDepth) return image.format->has_depth();
  if (point == Framebuffer::kStencil) return image.format->has_stencil();
  return image.format->kind() == PixelKind::kColor && !image.format->is_compressed();
}

}  // namespace

AttachedImage Describe(const Attachment& attachment) {
  if (const Renderbuffer* buffer = attachment.renderbuffer.get()) {
    return {buffer->format, {buffer->width, buffer->height}, buffer->samples};
  }
  if (!attachment.texture) return {};
  const ImageShape& shape = attachment.texture->shape(attachment.face, attachment.level);
  return {shape.format, shape.size};
}

// Like llvmpipe, this lets the draw and read buffers name points with nothing attached.
GLenum Completeness(const Framebuffer& framebuffer, const Drawable* drawable) {
  if (framebuffer.name == 0) return drawable ? GL_FRAMEBUFFER_COMPLETE : GL_FRAMEBUFFER_UNDEFINED;
  std::optional<int> samples;
  for (size_t point = 0; point < framebuffer.attachments.size(); ++point) {
    const Attachment& attachment = framebuffer.attachments[point];
    if (!attachment) continue;
    const AttachedImage image = Describe(attachment);
    if (!SuitsPoint(attachment, image, point)) return GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT;
    if (samples && samples != image.samples) return GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE;
    samples = image.samples;
  }
  if (!samples) return GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT;
  const Attachment& depth = framebuffer.attachments[Framebuffer::kDepth];
  const Attachment& stencil = framebuffer.attachments[Framebuffer::kStencil];
  return depth && stencil && depth != stencil ? GL_FRAMEBUFFER_UNSUPPORTED
                                              : GL_FRAMEBUFFER_COMPLETE;
}

void ReportUnsupported(Context& gl, const Framebuffer& framebuffer) {
  if (framebuffer.name == 0) return;
  for (const Attachment& attachment : framebuffer.attachments) {
    const Renderbuffer* const buffer = attachment.renderbuffer.get();
    if (buffer != nullptr && buffer->passed_limit != nullptr) {
      gl.Lack(std::string("glRenderbufferStorage past ") + buffer->passed_limit);
    }
  }
  if (Completeness(framebuffer, nullptr) == GL_FRAMEBUFFER_UNSUPPORTED) {
    gl.Lack("a framebuffer with depth and stencil in separate images");
  }
}

}  // namespace gltape::gl
