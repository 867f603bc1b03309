// Sampling any texture, with cube maps (OpenGL 1.5, section 3.8.6) and anisotropy.
#include "replay/raster/fragment/kernels.h"
#include "replay/raster/fragment/pipeline.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/fragment/sampling.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/fragment/filter-inl.h"
#include "replay/raster/fragment/level_of_detail-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

constexpr int kCubeFaces = 6;
constexpr int kMostProbes = 16;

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

class Sampler {
 public:
  explicit Sampler(const TextureUnit& unit)
      : texture_(*unit.texture),
        is_cube_(texture_.type == Texture::Type::kCube),
        detail_(unit, static_cast<int>(texture_.images.size()) / (is_cube_ ? kCubeFaces : 1)) {}

  // Only the lanes of `wanted` get a texel.
  SIMD_INLINE Words Sample(const Floats4& coords, uint32_t wanted) const {
    const Floats4 at = is_cube_ ? coords : Projected(coords);
    Lookup lookup = {at, Change<kRightward>(at), Change<kDownward>(at), Splat(0)};
    if (is_cube_) lookup = CubeFaces(at).Project(lookup);
    if (texture_.max_anisotropy > 1 && texture_.mip_filter != MipFilter::kNone) {
      return Anisotropic(lookup, wanted);
    }
    return Probe(lookup.at, lookup.face, detail_.Level<3>(lookup.across, lookup.down), wanted);
  }

 private:
  struct Source {
    SIMD_INLINE Channels FromImage(int image, Filter filter) const {
      return FilterImage(texture, *texture.images[image], filter, at);
    }

    const Texture& texture;
    Floats4 at;
  };

  HWY_NOINLINE Words Probe(const Floats4& at, Ints face, Ints level, uint32_t wanted) const {
    const bool is_3d = texture_.type == Texture::Type::k3D;
    const Source source = {texture_,
                           {Fold(at.x, texture_.wrap[0]), Fold(at.y, texture_.wrap[1]),
                            is_3d ? Fold(at.z, texture_.wrap[2]) : at.z, at.w}};
    return is_cube_ ? AtLevels<kCubeFaces>(texture_, source, level, face, wanted)
                    : AtLevels<1>(texture_, source, level, face, wanted);
  }

  // The scheme that EXT_texture_filter_anisotropic suggests: probes along the longer axis.
  HWY_NOINLINE Words Anisotropic(const Lookup& lookup, uint32_t wanted) const {
    const Floats x = hn::Sqrt(detail_.SquaredLength<3>(lookup.across));
    const Floats y = hn::Sqrt(detail_.SquaredLength<3>(lookup.down));
    const Floats major = hn::Max(x, y), minor = AtLeast(hn::Min(x, y), 1);
    const Floats probes = hn::Ceil(
        Clamp(major / minor - 0x1p-6f, 1, std::min<float>(texture_.max_anisotropy, kMostProbes)));
    const Ints level = detail_.Level(RoughLog2(AtLeast(major / probes, 0)));
    const Floats4 axis = {Select(x > y, lookup.across.x, lookup.down.x),
                          Select(x > y, lookup.across.y, lookup.down.y),
                          Select(x > y, lookup.across.z, lookup.down.z), Splat(0.0f)};
    Floats4 sum = Splat(Vec4{});
    for (Floats i = Splat(0.5f);; i = i + 1) {
      const Mask active = AsMask(i < probes);
      if ((Bits(active) & wanted) == 0) return Pack(sum * (1 / probes));
      const Words texel =
          Probe(lookup.at + axis * (i / probes - 0.5f), lookup.face, level, Bits(active) & wanted);
      sum = sum + Unpack(Select(active, texel, Splat(0u)));
    }
  }

  const Texture& texture_;
  const bool is_cube_;
  const LevelOfDetail detail_;
};

}  // namespace

void SampleAny(Batch& batch, int which) {
  const Sampler sampler(batch.pipeline->units[which]);
  const Varyings coords = VaryingsOf(batch, kFirstTexSlot + which);
  ForWantedLanes(batch, [&](int block, int lane, uint32_t wanted) HWY_ATTR {
    Store(sampler.Sample(coords[block].At(LoadWeights(batch, block, lane)), wanted),
          batch.texels[which].At(block, lane));
  });
}

void SampleAt(Batch& batch, int which, BatchVec4& at, BatchVec4& colors) {
  const Sampler sampler(batch.pipeline->units[which]);
  ForWantedLanes(batch, [&](int block, int lane, uint32_t wanted) HWY_ATTR {
    const Floats4 coords = {Load(at[0].At(block, lane)), Load(at[1].At(block, lane)),
                            Load(at[2].At(block, lane)), Load(at[3].At(block, lane))};
    const Floats4 color = Unpack(sampler.Sample(coords, wanted));
    Store(color.x, colors[0].At(block, lane));
    Store(color.y, colors[1].At(block, lane));
    Store(color.z, colors[2].At(block, lane));
    Store(color.w, colors[3].At(block, lane));
  });
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

KernelFunction SamplingKernel() { return SIMD_DISPATCH(SampleAny); }

void SampleAtCoordinates(Batch& batch, int which, BatchVec4& coordinates, BatchVec4& colors) {
  SIMD_DISPATCH(SampleAt)(batch, which, coordinates, colors);
}

}  // namespace gltape::raster
#endif
