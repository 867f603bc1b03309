// A fragment's colour: OpenGL 1.5, sections 3.8 to 3.11. The fused kernels are made of the same
// functions as the single kernels, so they give the same bits.
#include "replay/raster/fragment/kernels.h"
#include "replay/raster/fragment/pipeline.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/fragment/shading.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/fragment/combiner-inl.h"
#include "replay/raster/fragment/interpolation-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

SIMD_INLINE Floats4 LoadColor(Batch& batch, int block, int lane) {
  return {Load(batch.color[0].At(block, lane)), Load(batch.color[1].At(block, lane)),
          Load(batch.color[2].At(block, lane)), Load(batch.color[3].At(block, lane))};
}

SIMD_INLINE void StoreColor(const Floats4& color, Batch& batch, int block, int lane) {
  Store(color.x, batch.color[0].At(block, lane));
  Store(color.y, batch.color[1].At(block, lane));
  Store(color.z, batch.color[2].At(block, lane));
  Store(color.w, batch.color[3].At(block, lane));
}

// The primary colours, or with `offset` 1 the secondary ones.
SIMD_INLINE Varyings ColorsOf(const Batch& batch, int offset = 0) {
  Varyings colors;
  for (int i = 0; i < batch.count; ++i) {
    const Shape& shape = *batch.blocks[i].shape;
    colors[i].Take(shape, shape.color_slot + offset);
  }
  return colors;
}

SIMD_INLINE Floats4 ColorAt(const Block& block, const Varying& color, const Weights& weights) {
  return block.shape->flat ? Splat(color.first) : color.At(weights);
}

// Finds the fog's share of each fragment in a pass of its own. With the colour's, the chain of
// operations would be too long for the processor to overlap one block's with the next.
class Fogger {
 public:
  SIMD_INLINE explicit Fogger(Batch& batch)
      : color_(batch.pipeline->fragment.fog.color), color_index_(batch.pipeline->color_index) {
    const Fog fog = batch.pipeline->fragment.fog;
    if (fog.mode == Fog::Mode::kLinear) {
      const float scale = fog.end == fog.start ? 1 : 1 / (fog.end - fog.start);
      FindShares(batch, [&](Floats distance) HWY_ATTR { return (fog.end - distance) * scale; });
      return;
    }
    FindShares(batch, [&](Floats distance) HWY_ATTR {
      const Floats depth = distance * fog.density;
      return Exp2((fog.mode == Fog::Mode::kExp ? depth : depth * depth) *
                  -std::numbers::log2e_v<float>);
    });
  }

  SIMD_INLINE Floats4 Apply(const Floats4& color, int block, int lane) {
    const Floats share = Load(shares_.At(block, lane));
    Floats4 fogged = color + (Splat(color_) - color) * share;
    if (color_index_) fogged = {color.x + share * (color_.x / 255), color.y, color.z, color.w};
    fogged.w = color.w;
    return fogged;
  }

 private:
  template <typename Visibility>
  SIMD_INLINE void FindShares(Batch& batch, Visibility visibility) {
    const Varyings distances = VaryingsOf(batch, batch.pipeline->fog_slot());
    const int count = batch.count;
    for (int i = 0; i < count; ++i) {
#pragma GCC unroll 2
      for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
        const Floats distance = distances[i].At(LoadWeights(batch, i, lane)).x;
        Store(1 - Saturate(visibility(distance)), shares_.At(i, lane));
      }
    }
  }

  const Vec4 color_;
  const bool color_index_;
  Batch::Values<float> shares_;
};

struct NoFog {
  explicit NoFog(const Batch& /*batch*/) {}
};

void StoreWeights(Batch& batch, int /*which*/) {
  const int count = batch.count;
  for (int i = 0; i < count; ++i) {
    const BlockWeights weights = Weigh(batch, batch.blocks[i]);
#pragma GCC unroll 4
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      Store(weights[lane / kLanes].u, batch.u.At(i, lane));
      Store(weights[lane / kLanes].v, batch.v.At(i, lane));
    }
  }
}

void InterpolateColor(Batch& batch, int /*which*/) {
  const Varyings colors = ColorsOf(batch);
  for (int i = 0; i < batch.count; ++i) {
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      StoreColor(ColorAt(batch.blocks[i], colors[i], LoadWeights(batch, i, lane)), batch, i, lane);
    }
  }
}

void Combine(Batch& batch, int /*which*/) {
  const std::vector<TextureUnit>& units = batch.pipeline->units;
  for (int i = 0; i < batch.count; ++i) {
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      Combination combination(units, LoadColor(batch, i, lane), batch, i, lane);
      for (const TextureUnit& unit : units) combination.Apply(unit);
      StoreColor(combination.result(), batch, i, lane);
    }
  }
}

void AddSecondaryColor(Batch& batch, int /*which*/) {
  const Varyings colors = ColorsOf(batch, 1);
  for (int i = 0; i < batch.count; ++i) {
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      Floats4 secondary = ColorAt(batch.blocks[i], colors[i], LoadWeights(batch, i, lane));
      secondary.w = Splat(0.0f);
      StoreColor(Saturate(LoadColor(batch, i, lane) + secondary), batch, i, lane);
    }
  }
}

void ApplyFog(Batch& batch, int /*which*/) {
  Fogger fogger(batch);
  for (int i = 0; i < batch.count; ++i) {
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      StoreColor(fogger.Apply(LoadColor(batch, i, lane), i, lane), batch, i, lane);
    }
  }
}

// The profiles are llvmpipe's. A line fades over its outermost pixel. A point is a disc with a hard
// rim, whose alpha rises towards the centre.
SIMD_INLINE Floats SmoothCoverage(const Batch& batch, const Block& block, int lane) {
  const Shape& shape = *block.shape;
  const Position at = PositionOf(batch, block, lane);
  const Floats u = Along(shape.du, at), v = Along(shape.dv, at);
  if (shape.kind == Shape::Kind::kSmoothLine) {
    return Saturate(shape.half_width - hn::Abs(v)) *
           Saturate((1 - hn::Abs(u * 2 - 1)) * shape.half_length);
  }
  const float inner = (1 - 1 / shape.half_width) * (1 - 1 / shape.half_width);
  return AtLeast((1 - (u * u + v * v)) * (1 / (1 - inner)), 1);
}

void Smooth(Batch& batch, int /*which*/) {
  for (int i = 0; i < batch.count; ++i) {
    const Shape::Kind kind = batch.blocks[i].shape->kind;
    if (kind != Shape::Kind::kSmoothLine && kind != Shape::Kind::kSmoothPoint) continue;
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      float* const alpha = batch.color[3].At(i, lane);
      Store(Load(alpha) * SmoothCoverage(batch, batch.blocks[i], lane), alpha);
    }
  }
}

void PackColors(Batch& batch, int /*which*/) {
  for (int i = 0; i < batch.count; ++i) {
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      Store(Pack(LoadColor(batch, i, lane)), batch.source.At(i, lane));
    }
  }
}

SIMD_INLINE Floats4 Modulate(Floats4 color, const Product& product, Words texels) {
  const Floats one = Splat(1.0f);
  if ((product.without_primary & ~kAlphaBits) != 0) color = {one, one, one, color.w};
  if ((product.without_primary & kAlphaBits) != 0) color.w = one;
  return color * Unpack(texels | Splat(product.without_texel));
}

// The same for a block of one colour. That is clamped once, and where it is white, the products
// would round to the texels again.
SIMD_INLINE void ModulateFlat(const Vec4& given, const Product& product, Batch& batch, int block) {
  const Floats color = Saturate(hn::LoadDup128(kFloats, &given.x));
  const bool is_white =
      (Bits(AsMask(color == Splat(1.0f))) & 7) == 7 || (product.without_primary & ~kAlphaBits) != 0;
  const Floats alpha =
      (product.without_primary & kAlphaBits) != 0 ? Splat(1.0f) : hn::Broadcast<3>(color);
  const Floats4 factors = {hn::Broadcast<0>(color), hn::Broadcast<1>(color),
                           hn::Broadcast<2>(color), alpha};
#pragma GCC unroll 2
  for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
    const Words texels = Load(batch.texels[0].At(block, lane)) | Splat(product.without_texel);
    const Floats4 products = factors * Unpack(texels);
    Store(is_white ? (texels & Splat(~kAlphaBits)) | hn::ShiftLeft<24>(ToByte(products.w))
                   : PackSaturated(products),
          batch.source.At(block, lane));
  }
}

template <bool kTextured, bool kFogged, bool kIsWeighed>
void ShadeFused(Batch& batch, const Product product) {
  std::conditional_t<kFogged, Fogger, NoFog> fogger(batch);
  const Varyings colors = ColorsOf(batch);
  const int count = batch.count;
  for (int i = 0; i < count; ++i) {
    const Block& block = batch.blocks[i];
    if (!kFogged && block.shape->flat) {
      if constexpr (kTextured) {
        ModulateFlat(colors[i].first, product, batch, i);
      } else {
        const Words word = PackOne(colors[i].first);
#pragma GCC unroll 4
        for (int lane = 0; lane < kBlockPixels; lane += kLanes)
          Store(word, batch.source.At(i, lane));
      }
      continue;
    }
    const BlockWeights all = kIsWeighed ? BlockWeights{} : Weigh(batch, block);
#pragma GCC unroll 2
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      const Weights weights = kIsWeighed ? LoadWeights(batch, i, lane) : all[lane / kLanes];
      Floats4 color = kFogged ? ColorAt(block, colors[i], weights) : colors[i].At(weights);
      if constexpr (kTextured) color = Modulate(color, product, Load(batch.texels[0].At(i, lane)));
      if constexpr (kFogged) color = fogger.Apply(kTextured ? Saturate(color) : color, i, lane);
      Store(Pack(color), batch.source.At(i, lane));
    }
  }
}

// Sampling and fog need the weights in memory. With neither, they never leave the registers.
template <bool kTextured, bool kFogged, bool kIsWeighed = kTextured || kFogged>
constexpr FusedKernel Fused() {
  return {ShadeFused<kTextured, kFogged, kIsWeighed>, kIsWeighed};
}

constexpr ShadingKernels kKernels = {.weigh = StoreWeights,
                                     .interpolate_color = InterpolateColor,
                                     .combine = Combine,
                                     .add_secondary_color = AddSecondaryColor,
                                     .fog = ApplyFog,
                                     .smooth = Smooth,
                                     .pack_rgba8 = PackColors,
                                     .fused = {{Fused<false, false>(), Fused<false, true>()},
                                               {Fused<true, false>(), Fused<true, true>()}}};

}  // namespace

const ShadingKernels& GetShading() { return kKernels; }

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

const ShadingKernels& Shading() { return SIMD_DISPATCH(GetShading)(); }

}  // namespace gltape::raster
#endif
