// Texture coordinates and their level of detail: OpenGL 1.5, sections 3.8.8 and 3.8.9.
#if defined(GLTAPE_RASTER_LEVEL_OF_DETAIL_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_LEVEL_OF_DETAIL_INL_H
#undef GLTAPE_RASTER_LEVEL_OF_DETAIL_INL_H
#else
#define GLTAPE_RASTER_LEVEL_OF_DETAIL_INL_H
#endif

#include "replay/raster/fragment/interpolation-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

// Nearly always q is 1 all over the shape, and dividing by it would change nothing.
SIMD_INLINE bool NeedsProjection(const Varying& coords) {
  const auto bits = [](float x) { return std::bit_cast<uint32_t>(x); };
  return ((bits(coords.first.w) ^ bits(1)) | bits(coords.by_u.w) | bits(coords.by_v.w)) != 0;
}

SIMD_INLINE Floats4 Projected(const Floats4& at) { return at * (1 / at.w); }

// Brings a coordinate to about [0, 1], which is the same for every level.
SIMD_INLINE Floats Fold(Floats s, Wrap wrap) {
  if (wrap == Wrap::kRepeat) return s - hn::Floor(s);
  if (wrap != Wrap::kMirror) return s;
  const Floats half = s * 0.5f;
  return 1 - hn::Abs(1 - (half - hn::Floor(half)) * 2);
}

// The change from a quad's upper left pixel to one of its neighbours.
inline constexpr int kRightward = 3, kDownward = 0;
template <int kLane>
SIMD_INLINE Floats4 Change(const Floats4& v) {
  return {hn::Broadcast<kLane>(v.x) - hn::Broadcast<2>(v.x),
          hn::Broadcast<kLane>(v.y) - hn::Broadcast<2>(v.y),
          hn::Broadcast<kLane>(v.z) - hn::Broadcast<2>(v.z), v.w};
}

// The exponent, with straight lines between powers of two, as llvmpipe takes it.
SIMD_INLINE Floats RoughLog2(Floats x) {
  return ToFloats(AsInts(x) - AsInts(Splat(1.0f))) * 0x1p-23f;
}

// A level is in 256ths. This one means that the texture is magnified.
inline constexpr int kMagnified = -256;

class LevelOfDetail {
 public:
  LevelOfDetail(const TextureUnit& unit, int level_count)
      : mip_filter_(unit.texture->mip_filter),
        bias_(unit.lod_bias),
        least_(unit.texture->min_lod),
        most_(unit.texture->max_lod),
        last_level_(static_cast<float>(level_count - 1)),
        size_(BaseSize(*unit.texture)) {}

  // In texels of the base level.
  template <int kAxes>
  SIMD_INLINE Floats SquaredLength(const Floats4& step) const {
    const Floats4 texels = step * Splat(size_);
    const Floats flat = texels.x * texels.x + texels.y * texels.y;
    return AtLeast(kAxes == 3 && size_.z != 0 ? flat + texels.z * texels.z : flat, 0x1p-40f);
  }

  template <int kAxes>
  SIMD_INLINE Ints Level(const Floats4& across, const Floats4& down) const {
    return Level(RoughLog2(hn::Max(SquaredLength<kAxes>(across), SquaredLength<kAxes>(down))) *
                 0.5f);
  }

  SIMD_INLINE Ints Level(Floats unbiased) const {
    const Floats lod = hn::Min(AtLeast(unbiased + bias_, least_), Splat(most_));
    const Floats level = Clamp(lod, 0, mip_filter_ == MipFilter::kNone ? 0 : last_level_);
    const Ints minified = mip_filter_ == MipFilter::kLinear
                              ? RoundSmall(hn::Floor(level * 256))
                              : hn::ShiftLeft<8>(RoundSmall(hn::Floor(level + 0.5f)));
    return Select(lod > Splat(0.0f), minified, Splat(kMagnified));
  }

 private:
  static Vec4 BaseSize(const Texture& texture) {
    const Image& base = *texture.images[0];
    if (texture.type == Texture::Type::kRectangle) return {1, 1, 0, 0};
    return {static_cast<float>(base.width),
            texture.type == Texture::Type::k1D ? 0 : static_cast<float>(base.height),
            texture.type == Texture::Type::k3D ? static_cast<float>(base.depth) : 0, 0};
  }

  const MipFilter mip_filter_;
  const float bias_, least_, most_, last_level_;
  const Vec4 size_;
};

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
