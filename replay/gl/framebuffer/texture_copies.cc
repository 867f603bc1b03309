#include "replay/gl/framebuffer/texture_copies.h"

#include <utility>

#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/pixels/transfer.h"
#include "replay/gl/texture/specification.h"

namespace gltape::gl {
namespace {

// The texels for pixels outside the framebuffer are left as they are.
void CopyInto(Context& gl, const SelectedBuffers& source, GLint x, GLint y, Extent size,
              const ImageSlot& slot, Offset offset) {
  const InternalFormat& format = *slot.shape().format;
  const Transfer transfer(gl.pixels);
  const auto moved = [&](Offset by) { return Offset{offset.x + by.x, offset.y + by.y, offset.z}; };
  if (transfer.Changes(format.kind()) || format.is_compressed()) {
    Patch patch = ReadPatch(gl, source, format.kind(), x, y, size);
    transfer.Apply(format.kind(), patch.image.words);
    slot.Edit().Write(gl, moved(patch.offset), std::move(patch.image));
  } else if (const QueuedPatch patch = QueuePatch(gl, source, format.kind(), x, y, size);
             patch.image) {
    slot.Edit().QueueWrite(gl, moved(patch.offset), patch.image);
  }
  slot.Changed(gl);
}

void CopyImage(Context& gl, const ImageRequest& request, GLint x, GLint y) {
  const std::optional<ImageSlot> slot =
      FindSlot(gl, request.dimensions, request.target, request.level);
  if (!slot) return;
  if (request.format <= 4 || !FindInternalFormat(request.format)) return gl.Fail(GL_INVALID_ENUM);
  const InternalFormat* format = CheckRequest(gl, *slot, request);
  const std::optional<SelectedBuffers> source =
      format ? SelectForReading(gl, format->kind()) : std::nullopt;
  if (!source || !DefineImage(gl, *slot, request, *format)) return;
  // The source may be the image that was just replaced, whose surface the selection still holds.
  const raster::Rect border = RectAt(x, y, request.inner_offset().x, request.inner_offset().y);
  CopyInto(gl, *source, border.x1, border.y1, request.inner_size(), *slot, {});
}

void CopyRegion(Context& gl, const ImageRegion& region, GLint x, GLint y) {
  const std::optional<ImageSlot> slot = FindRegion(gl, region);
  if (!slot) return;
  const PixelKind kind = slot->shape().format->kind();
  if (const std::optional<SelectedBuffers> source = SelectForReading(gl, kind)) {
    CopyInto(gl, *source, x, y, region.size, *slot, region.offset);
  }
}

}  // namespace

void CopyTexImage1D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLint x,
                    GLint y, GLsizei width, GLint border) {
  CopyImage(gl, {1, target, level, internal_format, {width}, border}, x, y);
}

void CopyTexImage2D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLint x,
                    GLint y, GLsizei width, GLsizei height, GLint border) {
  CopyImage(gl, {2, target, level, internal_format, {width, height}, border}, x, y);
}

void CopyTexSubImage1D(Context& gl, GLenum target, GLint level, GLint x_offset, GLint x, GLint y,
                       GLsizei width) {
  CopyRegion(gl, {1, target, level, {x_offset}, {width}}, x, y);
}

void CopyTexSubImage2D(Context& gl, GLenum target, GLint level, GLint x_offset, GLint y_offset,
                       GLint x, GLint y, GLsizei width, GLsizei height) {
  CopyRegion(gl, {2, target, level, {x_offset, y_offset}, {width, height}}, x, y);
}

void CopyTexSubImage3D(Context& gl, GLenum target, GLint level, GLint x_offset, GLint y_offset,
                       GLint z_offset, GLint x, GLint y, GLsizei width, GLsizei height) {
  CopyRegion(gl, {3, target, level, {x_offset, y_offset, z_offset}, {width, height}}, x, y);
}

}  // namespace gltape::gl
