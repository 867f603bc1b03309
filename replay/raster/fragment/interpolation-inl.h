// Values across a shape. Each comes from the pixel's own position, never by stepping, so it is the
// same whatever the width of a vector and whichever pixels came before.
#if defined(GLTAPE_RASTER_INTERPOLATION_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_INTERPOLATION_INL_H
#undef GLTAPE_RASTER_INTERPOLATION_INL_H
#else
#define GLTAPE_RASTER_INTERPOLATION_INL_H
#endif

#include "replay/raster/fragment/batch.h"
#include "replay/raster/fragment_state.h"
#include "replay/raster/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

// The pixels' centres, from the shape's origin.
struct Position {
  Floats x, y;
};

SIMD_INLINE Position PositionOf(const Batch& batch, const Block& block, int lane) {
  return {Load(&batch.centres_x[block.number % kTileBlocks][lane]) - block.shape->origin_x,
          Load(&batch.centres_y[block.number / kTileBlocks][lane]) - block.shape->origin_y};
}

SIMD_INLINE Floats Along(Gradient gradient, const Position& at) {
  return at.x * gradient.x + at.y * gradient.y;
}

struct Weights {
  Floats u, v;
};

// OpenGL 1.5, equation 3.8.
SIMD_INLINE Weights Weigh(const Batch& batch, const Block& block, int lane) {
  const Shape& shape = *block.shape;
  const Position at = PositionOf(batch, block, lane);
  const Floats u = Along(shape.du, at), v = Along(shape.dv, at);
  const Floats u_over_w = u * shape.vertices[1]->w, v_over_w = v * shape.vertices[2]->w;
  const Floats w = 1 / ((1 - u - v) * shape.vertices[0]->w + u_over_w + v_over_w);
  return {u_over_w * w, v_over_w * w};
}

// All of a block's at once, so that its vectors share the loads from the shape.
struct BlockWeights {
  SIMD_INLINE const Weights& operator[](int vector) const { return of_vector[vector]; }

  Weights of_vector[kBlockPixels / kLanes];
};

SIMD_INLINE BlockWeights Weigh(const Batch& batch, const Block& block) {
  BlockWeights weights;
#pragma GCC unroll 4
  for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
    weights.of_vector[lane / kLanes] = Weigh(batch, block, lane);
  }
  return weights;
}

SIMD_INLINE Weights LoadWeights(Batch& batch, int block, int lane) {
  return {Load(batch.u.At(block, lane)), Load(batch.v.At(block, lane))};
}

// One slot's values over a shape. By differences, so that a value that all three vertices share
// comes out exactly. A flat slot's value is `first`.
struct Varying {
  SIMD_INLINE void Take(const Shape& shape, int slot) {
    const hn::Full128<float> four;
    const auto base = hn::Load(four, &Slot(shape.vertices[0], slot).x);
    const auto second = hn::Load(four, &Slot(shape.vertices[1], slot).x);
    const auto third = hn::Load(four, &Slot(shape.vertices[2], slot).x);
    hn::Store(base, four, &first.x);
    hn::Store(second - base, four, &by_u.x);
    hn::Store(third - base, four, &by_v.x);
  }

  SIMD_INLINE Floats4 At(const Weights& weights) const {
    return Splat(first) + Splat(by_u) * weights.u + Splat(by_v) * weights.v;
  }

  Vec4 first, by_u, by_v;
};

// One for each block of a batch. A pass of its own leaves them in memory, from where they spread
// over the lanes at no cost.
using Varyings = std::array<Varying, Batch::kCapacity>;

SIMD_INLINE Varyings VaryingsOf(const Batch& batch, int slot) {
  Varyings varyings;
  for (int i = 0; i < batch.count; ++i) varyings[i].Take(*batch.blocks[i].shape, slot);
  return varyings;
}

// Any of the eight comparisons, as one test of whether the difference lies in a range that may
// wrap.
class Comparison {
 public:
  explicit Comparison(Compare compare) {
    constexpr uint32_t kHalf = 1u << 30;
    constexpr uint32_t kFirst[] = {0, -kHalf, 0, -kHalf, 1, 1, 0, -kHalf};
    constexpr uint32_t kCount[] = {0, kHalf, 1, kHalf + 1, kHalf, ~0u, kHalf, ~0u};
    // The top bit is flipped on both sides, since not every target compares unsigned numbers.
    bias_ = Splat((1u << 31) - kFirst[static_cast<int>(compare)]);
    limit_ = AsInts(Splat((1u << 31) + kCount[static_cast<int>(compare)]));
  }

  // For numbers below 2^30.
  Mask Holds(Words a, Words b) const { return AsInts(a - b + bias_) < limit_; }

 private:
  Words bias_;
  Ints limit_;
};

// To nearest. Below 2^23 the sum rounds the number into its low bits, and from there on it doubles
// a whole number, which carries into the exponent.
SIMD_INLINE Words ToDepth(Floats z) {
  const Floats scaled = Saturate(z) * float{kDepthBits}, shift = Splat(0x1p23f);
  return AsWords(scaled + hn::Max(scaled, shift)) - AsWords(shift);
}

SIMD_INLINE Words MergeBits(Words old, Words value, Words mask) {
  return old ^ ((old ^ value) & mask);
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
