// A shape's edge functions within one tile. They are exact, so no pixel on a shared edge is drawn
// twice or missed.
#if defined(GLTAPE_RASTER_OUTLINE_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_OUTLINE_INL_H
#undef GLTAPE_RASTER_OUTLINE_INL_H
#else
#define GLTAPE_RASTER_OUTLINE_INL_H
#endif

#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

alignas(64) inline constexpr auto kPixelX = ByLane<int32_t>(LaneX);
alignas(64) inline constexpr auto kPixelY = ByLane<int32_t>(LaneY);

// The steps of the edges, and their values at each sample of one pixel.
template <int kPositions>
struct Edges {
  SIMD_INLINE Edges(const Shape& shape, const Pipeline& pipeline, int x, int y) {
    for (int sample = 0; sample < kPositions; ++sample) {
      const Corner offset = kPositions > 1 ? pipeline.SampleOffset(sample) : Corner{0, 0};
      shape.compact ? AllAtOnce(shape, x, y, offset, start[sample])
                    : OneByOne(shape, x, y, offset, start[sample]);
    }
  }

  alignas(16) int32_t step_x[4], step_y[4], start[kPositions][4];
  alignas(16) int32_t rise[4];  // Over a block.

 private:
  // What Edge does, for a shape whose products fit in 32 bits.
  SIMD_INLINE void AllAtOnce(const Shape& shape, int x, int y, Corner offset, int32_t* values) {
    const hn::Full128<int32_t> four;
    const auto from_x = hn::Load(four, shape.xs.data()), from_y = hn::Load(four, shape.ys.data());
    const auto by_x = from_y - hn::Shuffle0321(from_y), by_y = hn::Shuffle0321(from_x) - from_x;
    const auto exact = by_x * (hn::Set(four, x * kSubpixels + offset.x) - from_x) +
                       by_y * (hn::Set(four, y * kSubpixels + offset.y) - from_y);
    const auto excluded = hn::ShiftRight<31>(hn::ShiftLeft<16>(by_x) + by_y);
    hn::Store(hn::ShiftRight<kSubpixelBits>(exact + excluded), four, values);
    hn::Store(by_x, four, step_x);
    hn::Store(by_y, four, step_y);
    const auto up = hn::Max(by_x, hn::Zero(four)) + hn::Max(by_y, hn::Zero(four));
    hn::Store(up + up + up, four, rise);
  }

  SIMD_INLINE void OneByOne(const Shape& shape, int x, int y, Corner offset, int32_t* values) {
    constexpr int64_t kFar = 1 << 30;  // So large a value keeps its sign all over the tile.
    for (int i = 0; i < shape.corner_count(); ++i) {
      const Edge edge(shape, i);
      values[i] = static_cast<int32_t>(std::clamp(edge.At(x, y, offset), -kFar, kFar));
      step_x[i] = edge.step_x;
      step_y[i] = edge.step_y;
      rise[i] = edge.Rise(kBlockSize);
    }
  }
};

// The edges' values at every sample of one block.
template <int kCorners, int kPositions>
class Outline {
 public:
  SIMD_INLINE explicit Outline(const Edges<kPositions>& edges) {
#pragma GCC unroll 4
    for (int i = 0; i < kCorners; ++i) {
#pragma GCC unroll 4
      for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
        const Ints steps = Load(&kPixelX[lane]) * Splat(edges.step_x[i]) +
                           Load(&kPixelY[lane]) * Splat(edges.step_y[i]);
        for (int sample = 0; sample < kPositions; ++sample) {
          values_[sample][lane / kLanes][i] = steps + Splat(edges.start[sample][i]);
        }
      }
    }
  }

  // For the block at which the edges are higher by `changes`.
  SIMD_INLINE uint64_t Covered(const Ints (&changes)[kCorners]) const {
    uint64_t mask = 0;
    for (int sample = 0; sample < kPositions; ++sample) {
#pragma GCC unroll 4
      for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
        Ints signs = Splat(0);
#pragma GCC unroll 4
        for (int i = 0; i < kCorners; ++i)
          signs = signs | (values_[sample][lane / kLanes][i] + changes[i]);
        mask |= uint64_t{Bits(signs > Splat(-1))} << (sample * kBlockPixels + lane);
      }
    }
    return mask;
  }

 private:
  Ints values_[kPositions][kBlockPixels / kLanes][kCorners];
};

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
