// From texture coordinates to the images and levels that they look up: OpenGL 1.5, sections 3.8.6,
// 3.8.8 and 3.8.9.
#include <bit>

#include "replay/raster/fragment/program.h"
#include "replay/raster/fragment/stages.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/fragment/sampling.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/fragment/filter-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

constexpr int kCubeFaces = 6;
constexpr int kMostProbes = 16;

// The change from a quad's upper left pixel to one of its neighbours.
template <int kLane>
SIMD_INLINE Floats4 Change(const Floats4& v) {
  return {hn::Broadcast<kLane>(v.x) - hn::Broadcast<2>(v.x),
          hn::Broadcast<kLane>(v.y) - hn::Broadcast<2>(v.y),
          hn::Broadcast<kLane>(v.z) - hn::Broadcast<2>(v.z), v.w};
}

struct Lookup {
  Floats4 at, across, down;
  Ints face;
};

// The face that each direction points at, by table 3.19.
class CubeFaces {
 public:
  SIMD_INLINE explicit CubeFaces(const Floats4& r) {
    const Floats x = hn::Abs(r.x), y = hn::Abs(r.y), z = hn::Abs(r.z);
    is_z_ = AsMask(hn::And(z >= x, z >= y));
    is_x_ = hn::AndNot(is_z_, AsMask(x > y));
    negative_ = AsMask(Major(r) < Splat(0.0f));
  }

  SIMD_INLINE Lookup Project(const Lookup& direction) const {
    const Floats4 on_face = Orient(direction.at);
    const Floats scale = 0.5f / on_face.z;
    const Floats4 centred = on_face * scale;
    const Floats4 across = Orient(direction.across), down = Orient(direction.down);
    return {centred + Splat(Vec4{0.5, 0.5, 0, 0}), (across - centred * (across.z * 2)) * scale,
            (down - centred * (down.z * 2)) * scale,
            Select(is_x_, Splat(0), Select(is_z_, Splat(4), Splat(2))) +
                Select(negative_, Splat(1), Splat(0))};
  }

 private:
  SIMD_INLINE Floats Major(const Floats4& r) const {
    return Select(is_x_, r.x, Select(is_z_, r.z, r.y));
  }
  // The table's sc, tc and |ma|.
  SIMD_INLINE Floats4 Orient(const Floats4& r) const {
    const Floats sign = Select(negative_, Splat(-1.0f), Splat(1.0f));
    return {Select(is_x_, hn::Neg(r.z) * sign, Select(is_z_, r.x * sign, r.x)),
            Select(hn::Or(is_x_, is_z_), hn::Neg(r.y), r.z * sign), Major(r) * sign, r.w};
  }

  Mask is_x_, is_z_, negative_;
};

// The exponent, with straight lines between powers of two, as llvmpipe takes it.
SIMD_INLINE Floats RoughLog2(Floats x) {
  return ToFloats(AsInts(x) - AsInts(Splat(1.0f))) * 0x1p-23f;
}

HWY_NOINLINE Channels FromAnyImage(const Texture& texture, const Image& image, Filter filter,
                                   const Floats4& at) {
  return ImageFilter<false>(texture, image).Sample(filter, at);
}

template <bool kPlain>
class Sampler {
 public:
  explicit Sampler(const TextureUnit& unit)
      : texture_(*unit.texture),
        lod_bias_(unit.lod_bias),
        faces_(!kPlain && texture_.shape == Texture::Shape::kCube ? kCubeFaces : 1),
        last_level_(static_cast<int>(texture_.images.size()) / faces_ - 1),
        needs_lod_(texture_.mip_filter != MipFilter::kNone || texture_.minify != texture_.magnify),
        size_(BaseSize(texture_)) {}

  // Only the lanes of `wanted` get a texel.
  SIMD_INLINE Words Sample(const Floats4& at, uint32_t wanted) const {
    Lookup lookup = {at, Change<3>(at), Change<0>(at), Splat(0)};
    if (!kPlain && faces_ > 1) lookup = CubeFaces(at).Project(lookup);
    if (!kPlain && texture_.max_anisotropy > 1 && texture_.mip_filter != MipFilter::kNone) {
      return Anisotropic(lookup, wanted);
    }
    if (kPlain && !needs_lod_) return Join(FromImage(0, texture_.magnify, Folded(at)));
    const Floats square = hn::Max(SquaredLength(lookup.across), SquaredLength(lookup.down));
    return AtDetail(lookup.at, lookup.face, RoughLog2(square) * 0.5f, wanted);
  }

 private:
  static Vec4 BaseSize(const Texture& texture) {
    const Image& base = *texture.images[0];
    if (texture.shape == Texture::Shape::kRectangle) return {1, 1, 0, 0};
    return {static_cast<float>(base.width),
            texture.shape == Texture::Shape::k1D ? 0 : static_cast<float>(base.height),
            texture.shape == Texture::Shape::k3D ? static_cast<float>(base.depth) : 0, 0};
  }

  // In texels of the base level.
  SIMD_INLINE Floats SquaredLength(const Floats4& step) const {
    const Floats4 texels = step * Splat(size_);
    const Floats flat = texels.x * texels.x + texels.y * texels.y;
    return AtLeast(kPlain ? flat : flat + texels.z * texels.z, 0x1p-40f);
  }

  SIMD_INLINE Floats4 Folded(const Floats4& at) const {
    const bool is_3d = !kPlain && texture_.shape == Texture::Shape::k3D;
    return {Fold(at.x, texture_.wrap[0]), Fold(at.y, texture_.wrap[1]),
            is_3d ? Fold(at.z, texture_.wrap[2]) : at.z, at.w};
  }

  // Lanes nearly always agree on the image, so each distinct choice is filtered for all of them.
  SIMD_INLINE Words AtDetail(const Floats4& unfolded, Ints face, Floats lod,
                             uint32_t wanted) const {
    lod = hn::Min(AtLeast(lod + lod_bias_, texture_.min_lod), Splat(texture_.max_lod));
    const Ints level = LevelIn256ths(lod);
    const Ints choice = Select(lod > Splat(0.0f), hn::ShiftRight<8>(level), Splat(-1));
    const Ints key = kPlain ? choice : hn::ShiftLeft<3>(choice) | face;
    const uint32_t between = Bits((level & Splat(255)) > Splat(0));
    alignas(64) int32_t keys[kLanes];
    Store(key, keys);

    const Floats4 at = Folded(unfolded);
    Words texels = Splat(0u);
    while (wanted != 0) {
      const int next = keys[std::countr_zero(wanted)];
      const Mask agree = key == Splat(next);
      const int chosen = kPlain ? next : next >> 3;
      const int image = std::max(chosen, 0) * faces_ + (kPlain ? 0 : next & 7);
      const Filter filter = chosen < 0 ? texture_.magnify : texture_.minify;
      Channels color = FromImage(image, filter, at);
      if ((between & wanted & Bits(agree)) != 0) {
        color = Lerp(color, FromImage(image + faces_, filter, at), Twice(level & Splat(255)));
      }
      texels = Select(agree, Join(color), texels);
      wanted &= ~Bits(agree);
    }
    return texels;
  }

  SIMD_INLINE Ints LevelIn256ths(Floats lod) const {
    if (texture_.mip_filter == MipFilter::kNone) return Splat(0);
    const Floats level = Clamp(lod, 0, static_cast<float>(last_level_));
    if (texture_.mip_filter == MipFilter::kLinear) return RoundSmall(hn::Floor(level * 256));
    return hn::ShiftLeft<8>(RoundSmall(hn::Floor(level + 0.5f)));
  }

  SIMD_INLINE Channels FromImage(int image, Filter filter, const Floats4& at) const {
    if constexpr (kPlain) {
      return ImageFilter<true>(texture_, *texture_.images[image]).Sample(filter, at);
    } else {
      return FromAnyImage(texture_, *texture_.images[image], filter, at);
    }
  }

  // The scheme that EXT_texture_filter_anisotropic suggests: probes along the longer axis.
  HWY_NOINLINE Words Anisotropic(const Lookup& lookup, uint32_t wanted) const {
    const Floats x = hn::Sqrt(SquaredLength(lookup.across)),
                 y = hn::Sqrt(SquaredLength(lookup.down));
    const Floats major = hn::Max(x, y), minor = AtLeast(hn::Min(x, y), 1);
    const Floats probes = hn::Ceil(
        Clamp(major / minor - 0x1p-6f, 1, std::min<float>(texture_.max_anisotropy, kMostProbes)));
    const Floats lod = RoughLog2(AtLeast(major / probes, 0));
    const Floats4 axis = {Select(x > y, lookup.across.x, lookup.down.x),
                          Select(x > y, lookup.across.y, lookup.down.y),
                          Select(x > y, lookup.across.z, lookup.down.z), Splat(0.0f)};
    Floats4 sum = Splat(Vec4{});
    for (Floats i = Splat(0.5f);; i = i + 1) {
      const Mask active = AsMask(i < probes);
      if ((Bits(active) & wanted) == 0) return Pack(sum * (1 / probes));
      const Words texel =
          AtDetail(lookup.at + axis * (i / probes - 0.5f), lookup.face, lod, Bits(active) & wanted);
      sum = sum + Unpack(Select(active, texel, Splat(0u)));
    }
  }

  const Texture& texture_;
  const float lod_bias_;
  const int faces_, last_level_;
  const bool needs_lod_;
  const Vec4 size_;
};

template <bool kPlain>
void Sample(Batch& batch, int which) {
  const TextureUnit& unit = batch.program->units[which];
  const Sampler<kPlain> sampler(unit);
  const bool is_direction = !kPlain && unit.texture->shape == Texture::Shape::kCube;
  const int slot = kFirstTexSlot + which, count = batch.count;
  for (int i = 0; i < count; ++i) {
    const Shape& shape = *batch.blocks[i].shape;
    const bool projects = Slot(shape.vertices[0], slot).w != 1 ||
                          Slot(shape.vertices[1], slot).w != 1 ||
                          Slot(shape.vertices[2], slot).w != 1;
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      const uint32_t wanted = batch.blocks[i].pixels() >> lane & ((1u << kLanes) - 1);
      if (wanted == 0) continue;
      Floats4 at = Interpolate(shape, slot, LoadWeights(batch, i, lane));
      if (projects && !is_direction) at = at * (1 / at.w);
      Store(sampler.Sample(at, wanted), batch.texels[which].At(i, lane));
    }
  }
}

bool ReachesBorder(const Texture& texture, int axis) {
  const bool linear = texture.magnify == Filter::kLinear || texture.minify == Filter::kLinear;
  return texture.wrap[axis] == Wrap::kClampToBorder ||
         (texture.wrap[axis] == Wrap::kClamp && linear);
}

}  // namespace

StageFunction ChooseSampling(const Texture& texture) {
  const bool plain = texture.shape == Texture::Shape::k2D &&
                     texture.content == Texture::Content::kColor && texture.max_anisotropy <= 1 &&
                     !ReachesBorder(texture, 0) && !ReachesBorder(texture, 1);
  return plain ? Sample<true> : Sample<false>;
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

StageFunction SamplingStage(const Texture& texture) {
  return SIMD_DISPATCH(ChooseSampling)(texture);
}

}  // namespace gltape::raster
#endif
