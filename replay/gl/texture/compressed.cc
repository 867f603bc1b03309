#include "replay/gl/texture/compressed.h"

#include <algorithm>

#include "replay/gl/texture/specification.h"

namespace gltape::gl {
namespace {

bool IsCompressedFormat(GLenum name) {
  const InternalFormat* format = FindInternalFormat(name);
  return format && format->is_compressed();
}

bool HasBytesFor(const SourceImage& source, const InternalFormat& format, Extent size) {
  const int bytes = source.layout.size.width;
  return bytes >= 0 &&
         ImageShape{&format, format.name, size}.CompressedBytes() == static_cast<uint64_t>(bytes);
}

void UploadBlocks(Context& gl, const ImageSlot& slot, Offset offset, Extent size,
                  const SourceImage& source) {
  if (!source.Check(gl, "glCompressedTexImage") || !source.data || !SpendOnPixels(gl, size)) return;
  slot.Edit().WriteBlocks(gl, offset, size, source.data);
  slot.Changed(gl);
}

void SpecifyBlocks(Context& gl, const ImageRequest& request, const SourceImage& source) {
  const std::optional<ImageSlot> slot =
      FindSlot(gl, request.dimensions, request.target, request.level, Proxies::kAllowed);
  if (!slot) return;
  if (!IsCompressedFormat(request.format)) return gl.Fail(GL_INVALID_ENUM);
  const InternalFormat* format = CheckRequest(gl, *slot, request);
  if (!format) return;
  if (!HasBytesFor(source, *format, request.size)) return gl.Fail(GL_INVALID_VALUE);
  if (source.problem == SourceImage::Problem::kBadBuffer) return gl.Fail(GL_INVALID_OPERATION);
  if (source.data && IsOversized(*slot, request.size)) {
    gl.Lack("glCompressedTexImage past GL_MAX_TEXTURE_SIZE");
  }
  if (DefineImage(gl, *slot, request, *format)) UploadBlocks(gl, *slot, {}, request.size, source);
}

void ReplaceBlocks(Context& gl, const ImageRegion& region, GLenum format,
                   const SourceImage& source) {
  if (!IsCompressedFormat(format)) return gl.Fail(GL_INVALID_ENUM);
  const std::optional<ImageSlot> slot = FindRegion(gl, region);
  if (!slot) return;
  if (slot->shape().format->name != format) return gl.Fail(GL_INVALID_OPERATION);
  if (!HasBytesFor(source, *slot->shape().format, region.size)) return gl.Fail(GL_INVALID_VALUE);
  UploadBlocks(gl, *slot, region.offset, region.size, source);
}

void CompressedTexImage(Context& gl, const ImageRequest& request, GLsizei bytes, Memory blocks) {
  IssueRequest<SpecifyBlocks>(gl, request, ArrayLayout(bytes), blocks);
}

void CompressedTexSubImage(Context& gl, const ImageRegion& region, GLenum format, GLsizei bytes,
                           Memory blocks) {
  Issue<ReplaceBlocks>(gl, region, format, TakeImage(gl, ArrayLayout(bytes), blocks));
}

}  // namespace

void CompressedTexImage1D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width,
                          GLint border, GLsizei bytes, Memory blocks) {
  CompressedTexImage(gl, {1, target, level, format, {width}, border}, bytes, blocks);
}

void CompressedTexImage2D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width,
                          GLsizei height, GLint border, GLsizei bytes, Memory blocks) {
  CompressedTexImage(gl, {2, target, level, format, {width, height}, border}, bytes, blocks);
}

void CompressedTexImage3D(Context& gl, GLenum target, GLint level, GLenum format, GLsizei width,
                          GLsizei height, GLsizei depth, GLint border, GLsizei bytes,
                          Memory blocks) {
  CompressedTexImage(gl, {3, target, level, format, {width, height, depth}, border}, bytes, blocks);
}

void CompressedTexSubImage1D(Context& gl, GLenum target, GLint level, GLint x, GLsizei width,
                             GLenum format, GLsizei bytes, Memory blocks) {
  CompressedTexSubImage(gl, {1, target, level, {x}, {width}}, format, bytes, blocks);
}

void CompressedTexSubImage2D(Context& gl, GLenum target, GLint level, GLint x, GLint y,
                             GLsizei width, GLsizei height, GLenum format, GLsizei bytes,
                             Memory blocks) {
  CompressedTexSubImage(gl, {2, target, level, {x, y}, {width, height}}, format, bytes, blocks);
}

void CompressedTexSubImage3D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLint z,
                             GLsizei width, GLsizei height, GLsizei depth, GLenum format,
                             GLsizei bytes, Memory blocks) {
  CompressedTexSubImage(gl, {3, target, level, {x, y, z}, {width, height, depth}}, format, bytes,
                        blocks);
}

void GetCompressedTexImage(Context& gl, GLenum target, GLint level, Reply& blocks) {
  const std::optional<ImageSlot> slot = FindSlot(gl, kAnyDimensions, target, level);
  if (!slot) return;
  const InternalFormat* format = slot->shape().format;
  if (!format) return gl.Fail(GL_INVALID_VALUE);
  if (!format->is_compressed()) return gl.Fail(GL_INVALID_OPERATION);
  const Bytes stored = slot->Edit().blocks();
  const PixelLayout layout = ArrayLayout(static_cast<int>(stored.size()));
  if (std::byte* memory = ClaimImage(gl, layout, blocks, "glGetCompressedTexImage")) {
    std::ranges::copy(stored, memory);
  }
}

}  // namespace gltape::gl
