#include "replay/gl/texture/texture_object.h"

#include <algorithm>
#include <bit>

#include "replay/gl/comparison.h"
#include "replay/gl/context.h"
#include "replay/gl/pixels/client_image.h"
#include "replay/gl/pixels/packing.h"
#include "replay/gl/pixels/resample.h"
#include "replay/gl/table.h"

namespace gltape::gl {
namespace {

constexpr ImageShape kUndefinedImage;

Extent Halved(Extent size, int times) {
  const auto halved = [times](int side) { return std::max(side >> times, 1); };
  return {halved(size.width), halved(size.height), halved(size.depth)};
}

std::shared_ptr<raster::Image> QueueHalving(Context& gl,
                                            const std::shared_ptr<const raster::Image>& whole,
                                            PixelKind kind) {
  const auto [width, height, depth] = Halved(SizeOf(*whole), 1);
  auto half = std::make_shared<raster::Image>(width, height, depth, *whole->format);
  // A texture may point to the words by then, so they stay where they are.
  gl.device().QueueTask([=] { std::ranges::copy(Halve(*whole, kind).words, half->words.begin()); },
                        half.get());
  return half;
}

// The low bit of all six names says how one level is filtered.
raster::Filter FilterOf(GLenum filter) {
  return filter & 1 ? raster::Filter::kLinear : raster::Filter::kNearest;
}

raster::MipFilter MipFilterOf(GLenum filter) {
  if (filter == GL_NEAREST || filter == GL_LINEAR) return raster::MipFilter::kNone;
  const bool nearest = filter == GL_NEAREST_MIPMAP_NEAREST || filter == GL_LINEAR_MIPMAP_NEAREST;
  return nearest ? raster::MipFilter::kNearest : raster::MipFilter::kLinear;
}

raster::Texture::Content DepthContentOf(GLenum mode) {
  using Content = raster::Texture::Content;
  if (mode == GL_LUMINANCE) return Content::kDepthAsLuminance;
  return mode == GL_INTENSITY ? Content::kDepthAsIntensity : Content::kDepthAsAlpha;
}

raster::PixelBits BorderTexel(Vec4 color, const InternalFormat& format) {
  if (format.has_depth()) return format.storage().PackDepth(color.x);
  uint32_t word = raster::PackColor(color);
  Conform(*FindInternalFormat(format.base), {&word, 1});
  return word;
}

raster::Texture SamplerOf(const TextureParameters& parameters, const InternalFormat& format) {
  raster::Texture texture;
  texture.magnify = FilterOf(parameters.mag_filter);
  texture.minify = FilterOf(parameters.min_filter);
  texture.mip_filter = MipFilterOf(parameters.min_filter);
  for (size_t axis = 0; axis < texture.wrap.size(); ++axis) {
    texture.wrap[axis] = *PlaceIn<raster::Wrap>(kWrapModes, parameters.wrap[axis]);
  }
  texture.border = BorderTexel(parameters.border_color, format);
  texture.min_lod = parameters.min_lod;
  texture.max_lod = parameters.max_lod;
  texture.max_anisotropy = parameters.max_anisotropy;
  if (format.has_depth()) {
    texture.content = DepthContentOf(parameters.depth_mode);
    texture.compares = parameters.compare_mode == GL_COMPARE_R_TO_TEXTURE;
    texture.compare = *ParseCompare(parameters.compare_function);
  }
  return texture;
}

}  // namespace

TextureState::TextureState() {
  for (int target = 0; target < kTextureTargets; ++target) {
    defaults[target] = std::make_shared<TextureObject>(static_cast<TextureTarget>(target));
    proxies[target] = std::make_shared<TextureObject>(static_cast<TextureTarget>(target));
  }
  for (TextureUnitState& unit : units) unit.bound = defaults;
}

TextureObject& TextureOf(Context& gl, const ImageTarget& image) {
  return *(image.is_proxy ? gl.textures.proxies : gl.textures.active().bound)[image.target];
}

TextureObject::TextureObject(TextureTarget its_target) : target(its_target) {
  if (target != kTextureRectangle) return;
  parameters_.min_filter = GL_LINEAR;
  parameters_.wrap.fill(GL_CLAMP_TO_EDGE);
}

void TextureObject::SetParameters(Context& gl, const TextureParameters& parameters) {
  if (parameters == parameters_) return;
  parameters_ = parameters;
  Invalidate();
  gl.dirty |= kTextures;
}

const ImageShape& TextureObject::shape(int face, int level) const {
  const size_t index = PlaceOf(face, level);
  return index < images_.size() ? images_[index].shape() : kUndefinedImage;
}

TextureImage& TextureObject::EditImage(int face, int level) {
  Invalidate();
  const size_t index = PlaceOf(face, level);
  if (index >= images_.size()) images_.resize(index + 1);
  return images_[index];
}

const std::shared_ptr<const raster::Texture>& TextureObject::Sampled(Context& gl) {
  if (Queued(gl) && sampled_->ready != 0) gl.device().Wait(sampled_->ready);
  return sampled_;
}

bool TextureObject::HasCompleteBase() const {
  return !shape(0, parameters_.base_level).size.empty() && HasLevel(parameters_.base_level);
}

void TextureObject::GenerateMipmaps(Context& gl, int face) {
  const int base = parameters_.base_level;
  ImageShape next = shape(face, base);
  if (next.size.empty() || !SpendOnPixels(gl, next.size)) return;
  const int last = LastLevel(next.size);
  for (int level = base; level < last; ++level) {
    TextureImage& above = EditImage(face, level);
    const std::shared_ptr<const raster::Image> whole = above.QueuedTexels(gl);
    const bool is_queued = above.ready() != 0;  // Never a compressed image.
    const PixelKind kind = next.format->kind();
    next.size = Halved(next.size, 1);
    TextureImage& image = EditImage(face, level + 1);
    if (!image.Define(gl, next)) return;
    if (is_queued) {
      image.QueueWrite(gl, {}, QueueHalving(gl, whole, kind));
    } else {
      image.Write(gl, {}, Halve(*whole, kind));
    }
  }
}

// Of the mipmap over a base image of this size, which is not empty.
int TextureObject::LastLevel(Extent base) const {
  const int halvings =
      std::bit_width<unsigned>(std::max({base.width, base.height, base.depth})) - 1;
  return std::min(
      {parameters_.base_level + halvings, parameters_.max_level, FactsOf(target).levels() - 1});
}

bool TextureObject::HasLevel(int level) const {
  const ImageShape& base = shape(0, parameters_.base_level);
  const Extent size = Halved(base.size, level - parameters_.base_level);
  for (int face = 0; face < FactsOf(target).faces; ++face) {
    const ImageShape& image = shape(face, level);
    if (image.size != size || image.requested_format != base.requested_format) return false;
  }
  return true;
}

// Letting go of the images spares a copy when they are next written.
void TextureObject::Invalidate() {
  sampled_ = nullptr;
  sampled_is_current_ = false;
}

// Section 3.8.10.
void TextureObject::Rebuild(Context& gl) {
  sampled_is_current_ = true;
  if (!HasCompleteBase()) return;
  const int first = parameters_.base_level;
  const ImageShape& base = shape(0, first);
  raster::Texture texture = SamplerOf(parameters_, *base.format);
  texture.type = FactsOf(target).shape;
  const int last = texture.mip_filter == raster::MipFilter::kNone ? first : LastLevel(base.size);
  if (last < first) return;
  for (int level = first + 1; level <= last; ++level) {
    if (!HasLevel(level)) return;
  }
  for (size_t i = PlaceOf(0, first); i < PlaceOf(0, last + 1); ++i) {
    texture.images.push_back(images_[i].QueuedTexels(gl));
    texture.ready = std::max(texture.ready, images_[i].ready());
  }
  sampled_format_ = base.format->has_depth() ? parameters_.depth_mode : base.format->base;
  sampled_ = std::make_shared<raster::Texture>(std::move(texture));
}

}  // namespace gltape::gl
