#include "replay/gl/framebuffer/texture_copies.h"

#include <utility>

#include "replay/gl/framebuffer/selected_buffers.h"
#include "replay/gl/pixels/transfer.h"
#include "replay/gl/texture/specification.h"

namespace gltape::gl {
namespace {

// The texels for pixels outside the framebuffer are left as they are.
void StorePatch(Context& gl, const ImageSlot& slot, Offset offset, Patch patch) {
  Transfer(gl.pixels).Apply(slot.shape().format->kind(), patch.image.words);
  offset = {offset.x + patch.offset.x, offset.y + patch.offset.y, offset.z};
  slot.Edit().Write(gl, offset, std::move(patch.image));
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
  StorePatch(gl, *slot, {},
             ReadPatch(gl, *source, format->kind(), border.x1, border.y1, request.inner_size()));
}

void CopyRegion(Context& gl, const ImageRegion& region, GLint x, GLint y) {
  const std::optional<ImageSlot> slot = FindRegion(gl, region);
  if (!slot) return;
  const PixelKind kind = slot->shape().format->kind();
  if (const std::optional<SelectedBuffers> source = SelectForReading(gl, kind)) {
    StorePatch(gl, *slot, region.offset, ReadPatch(gl, *source, kind, x, y, region.size));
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
