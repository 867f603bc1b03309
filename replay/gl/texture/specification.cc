#include "replay/gl/texture/specification.h"

#include "replay/gl/texture/s3tc.h"

namespace gltape::gl {
namespace {

// As on llvmpipe.
constexpr uint64_t kMaxImageTexels = uint64_t{raster::kMaxSize} * raster::kMaxSize;

bool HasLegalSize(const ImageSlot& slot, Extent inner) {
  const TargetFacts& facts = FactsOf(slot.texture->target);
  const int longest = std::max({inner.width, inner.height, inner.depth});
  return !inner.negative() && longest <= facts.max_size >> slot.level &&
         (facts.faces == 1 || inner.width == inner.height);
}

bool IsInside(int offset, int size, int side) { return offset >= 0 && size <= side - offset; }

// Whole blocks, or else up to the image's edge.
bool FitsBlocks(int offset, int size, int side) {
  return offset % kBlockSide == 0 && (size % kBlockSide == 0 || offset + size == side);
}

}  // namespace

void ImageSlot::Changed(Context& gl) const {
  const TextureParameters& parameters = texture->parameters();
  if (parameters.generate_mipmap && level == parameters.base_level)
    texture->GenerateMipmaps(gl, face);
}

std::optional<ImageSlot> FindSlot(Context& gl, int dimensions, GLenum target, GLint level,
                                  Proxies proxies) {
  const std::optional<ImageTarget> image =
      proxies == Proxies::kAllowed ? ParseImageOrProxyTarget(target) : ParseImageTarget(target);
  if (!image || (dimensions != kAnyDimensions && dimensions != FactsOf(image->target).dimensions)) {
    return gl.Fail(GL_INVALID_ENUM, std::nullopt);
  }
  if (!IsLevel(image->target, level)) return gl.Fail(GL_INVALID_VALUE, std::nullopt);
  return ImageSlot{&TextureOf(gl, *image), image->face, level, image->is_proxy};
}

Offset ImageRequest::inner_offset() const {
  return {border, dimensions >= 2 ? border : 0, dimensions >= 3 ? border : 0};
}

Extent ImageRequest::inner_size() const {
  const auto [x, y, z] = inner_offset();
  return {size.width - 2 * x, size.height - 2 * y, size.depth - 2 * z};
}

const InternalFormat* CheckRequest(Context& gl, const ImageSlot& slot,
                                   const ImageRequest& request) {
  const TextureTarget target = slot.texture->target;
  const InternalFormat* format = FindInternalFormat(request.format);
  const int widest_border = target == kTextureRectangle ? 0 : 1;
  if (request.border < 0 || request.border > widest_border || request.size.negative()) {
    return gl.Fail(GL_INVALID_VALUE, nullptr);
  }
  if (!format || format->kind() == PixelKind::kStencil) return gl.Fail(GL_INVALID_VALUE, nullptr);
  if (format->has_depth() && target == kTexture3D) return gl.Fail(GL_INVALID_OPERATION, nullptr);
  if (format->is_compressed() && !CanCompress(target)) return gl.Fail(GL_INVALID_ENUM, nullptr);
  if (format->is_compressed() && request.border != 0) return gl.Fail(GL_INVALID_OPERATION, nullptr);
  return format;
}

bool IsOversized(const ImageSlot& slot, Extent inner) {
  const TargetFacts& facts = FactsOf(slot.texture->target);
  return std::max({inner.width, inner.height, inner.depth}) > facts.max_size >> slot.level ||
         inner.pixels() * facts.faces > kMaxImageTexels;
}

bool DefineImage(Context& gl, const ImageSlot& slot, const ImageRequest& request,
                 const InternalFormat& requested, GLenum type) {
  const InternalFormat* format = &ChooseFormat(requested, type, CanCompress(slot.texture->target));
  const Extent inner = request.inner_size();
  const bool is_legal = HasLegalSize(slot, inner);
  const bool fits = inner.pixels() * FactsOf(slot.texture->target).faces <= kMaxImageTexels;
  if (slot.is_proxy) {
    const ImageShape shape{format, request.format, request.size, request.border};
    slot.Edit().SetShape(is_legal && fits ? shape : ImageShape());
    return false;
  }
  if (!is_legal) return gl.Fail(GL_INVALID_VALUE, false);
  if (!fits) return gl.Fail(GL_OUT_OF_MEMORY, false);
  return slot.Edit().Define(gl, {format, request.format, inner});
}

std::optional<ImageSlot> FindRegion(Context& gl, const ImageRegion& region) {
  const std::optional<ImageSlot> slot =
      FindSlot(gl, region.dimensions, region.target, region.level);
  if (!slot) return std::nullopt;
  const auto& [x, y, z] = region.offset;
  const Extent size = region.size, whole = slot->shape().size;
  if (size.negative()) return gl.Fail(GL_INVALID_VALUE, std::nullopt);
  if (!slot->shape().format) return gl.Fail(GL_INVALID_OPERATION, std::nullopt);
  if (!IsInside(x, size.width, whole.width) || !IsInside(y, size.height, whole.height) ||
      !IsInside(z, size.depth, whole.depth)) {
    return gl.Fail(GL_INVALID_VALUE, std::nullopt);
  }
  if (slot->shape().format->is_compressed() &&
      !(FitsBlocks(x, size.width, whole.width) && FitsBlocks(y, size.height, whole.height))) {
    return gl.Fail(GL_INVALID_OPERATION, std::nullopt);
  }
  return slot;
}

}  // namespace gltape::gl
