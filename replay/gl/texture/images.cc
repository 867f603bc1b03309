#include "replay/gl/texture/images.h"

#include "replay/gl/pixels/packing.h"
#include "replay/gl/texture/specification.h"

namespace gltape::gl {
namespace {

// Whether pixels can become texels of a format; if not, the error has been raised.
bool CheckPixels(Context& gl, const PixelFormat& pixels, const InternalFormat& format) {
  if (pixels.error != GL_NO_ERROR) return gl.Fail(pixels.error, false);
  const bool agrees =
      pixels.kind != PixelKind::kStencil && IsColorOrIndex(pixels.kind) != format.has_depth();
  return agrees || gl.Fail(GL_INVALID_OPERATION, false);
}

void Upload(Context& gl, const ImageSlot& slot, Offset offset, const PixelLayout& layout,
            const std::byte* memory) {
  if (memory && SpendOnPixels(gl, layout.size)) {
    const InternalFormat& format = *slot.shape().format;
    const Transfer transfer(gl.pixels);
    const bool conforms =
        AlreadyConforms(format, layout.format) && !transfer.Changes(format.kind());
    slot.Edit().Write(gl, offset, layout.size, conforms, [&](raster::Image& texels) {
      Unpack(layout, memory, transfer, format.kind(), texels, offset);
    });
  }
  slot.Changed(gl);
}

void SpecifyImage(Context& gl, const ImageRequest& request, const SourceImage& source) {
  const std::optional<ImageSlot> slot =
      FindSlot(gl, request.dimensions, request.target, request.level, Proxies::kAllowed);
  const InternalFormat* format = slot ? CheckRequest(gl, *slot, request) : nullptr;
  if (!format || !CheckPixels(gl, source.layout.format, *format)) return;
  if (source.problem == SourceImage::Problem::kBadBuffer) return gl.Fail(GL_INVALID_OPERATION);
  // The recorder keeps no pixels that the driver refused.
  if (source.data && IsOversized(*slot, request.inner_size())) {
    gl.Lack("glTexImage past GL_MAX_TEXTURE_SIZE");
  }
  if (!DefineImage(gl, *slot, request, *format, source.layout.format.type)) return;
  if (!source.Check(gl, "glTexImage")) return;
  Upload(gl, *slot, {}, source.layout.Part(request.inner_offset(), request.inner_size()),
         source.data);
}

void SpecifyRegion(Context& gl, const ImageRegion& region, const SourceImage& source) {
  const std::optional<ImageSlot> slot = FindRegion(gl, region);
  if (!slot || !CheckPixels(gl, source.layout.format, *slot->shape().format)) return;
  if (!source.Check(gl, "glTexSubImage") || !source.data) return;
  Upload(gl, *slot, region.offset, source.layout, source.data);
}

void TexImage(Context& gl, const ImageRequest& request, GLenum format, GLenum type, Memory pixels) {
  IssueRequest<SpecifyImage>(
      gl, request, UnpackLayout(gl, format, type, request.size, request.dimensions), pixels);
}

void TexSubImage(Context& gl, const ImageRegion& region, GLenum format, GLenum type,
                 Memory pixels) {
  const PixelLayout layout = UnpackLayout(gl, format, type, region.size, region.dimensions);
  Issue<SpecifyRegion>(gl, region, TakeImage(gl, layout, pixels));
}

bool CanReturn(const InternalFormat& format, PixelKind kind) {
  return kind == format.kind() || (kind == PixelKind::kDepth && format.has_depth());
}

}  // namespace

void TexImage1D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLsizei width,
                GLint border, GLenum format, GLenum type, Memory pixels) {
  TexImage(gl, {1, target, level, internal_format, {width}, border}, format, type, pixels);
}

void TexImage2D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLsizei width,
                GLsizei height, GLint border, GLenum format, GLenum type, Memory pixels) {
  TexImage(gl, {2, target, level, internal_format, {width, height}, border}, format, type, pixels);
}

void TexImage3D(Context& gl, GLenum target, GLint level, GLenum internal_format, GLsizei width,
                GLsizei height, GLsizei depth, GLint border, GLenum format, GLenum type,
                Memory pixels) {
  TexImage(gl, {3, target, level, internal_format, {width, height, depth}, border}, format, type,
           pixels);
}

void TexSubImage1D(Context& gl, GLenum target, GLint level, GLint x, GLsizei width, GLenum format,
                   GLenum type, Memory pixels) {
  TexSubImage(gl, {1, target, level, {x}, {width}}, format, type, pixels);
}

void TexSubImage2D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLsizei width,
                   GLsizei height, GLenum format, GLenum type, Memory pixels) {
  TexSubImage(gl, {2, target, level, {x, y}, {width, height}}, format, type, pixels);
}

void TexSubImage3D(Context& gl, GLenum target, GLint level, GLint x, GLint y, GLint z,
                   GLsizei width, GLsizei height, GLsizei depth, GLenum format, GLenum type,
                   Memory pixels) {
  TexSubImage(gl, {3, target, level, {x, y, z}, {width, height, depth}}, format, type, pixels);
}

void GetTexImage(Context& gl, GLenum target, GLint level, GLenum format, GLenum type,
                 Reply& pixels) {
  const std::optional<ImageSlot> slot = FindSlot(gl, kAnyDimensions, target, level);
  if (!slot) return;
  const ImageShape shape = slot->shape();
  const PixelLayout layout =
      PackLayout(gl, format, type, shape.size, FactsOf(slot->texture->target).dimensions);
  const PixelKind kind = layout.format.kind;
  if (layout.format.error != GL_NO_ERROR) return gl.Fail(layout.format.error);
  if (kind == PixelKind::kIndex || kind == PixelKind::kStencil) return gl.Fail(GL_INVALID_ENUM);
  if (!shape.format) return;
  if (!CanReturn(*shape.format, kind)) return gl.Fail(GL_INVALID_OPERATION);
  std::byte* memory = ClaimImage(gl, layout, pixels, "glGetTexImage");
  if (!memory || !AffordPixels(gl, shape.size)) return;

  raster::Image texels = *slot->Edit().Texels(gl);
  PrepareForQuery(*shape.format, texels.words);
  // Here, unlike in glReadPixels, luminance is red alone.
  if (layout.format.channels[0] == kLuminance) {
    PrepareForQuery(*FindInternalFormat(GL_LUMINANCE_ALPHA), texels.words);
  }
  Pack(texels, Transfer(), layout, memory);
}

void GenerateMipmap(Context& gl, GLenum target) {
  const std::optional<TextureTarget> parsed = ParseTextureTarget(target);
  if (!parsed || !FactsOf(*parsed).has_mipmaps) return gl.Fail(GL_INVALID_ENUM);
  TextureObject& texture = *gl.textures.active().bound[*parsed];
  const InternalFormat* format = texture.shape(0, texture.parameters().base_level).format;
  if (!format || format->has_stencil()) return gl.Fail(GL_INVALID_OPERATION);
  if (parsed == kTextureCube && !texture.HasCompleteBase()) return gl.Fail(GL_INVALID_OPERATION);
  for (int face = 0; face < FactsOf(*parsed).faces; ++face) texture.GenerateMipmaps(gl, face);
}

}  // namespace gltape::gl
