// Which pixels and samples a shape covers, by exact integer edge functions.
#include <bit>

#include "replay/raster/fragment/program.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/fragment/coverage.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

alignas(64) constexpr int32_t kPixelX[kBlockPixels] = {0, 1, 0, 1, 2, 3, 2, 3,
                                                       0, 1, 0, 1, 2, 3, 2, 3};
alignas(64) constexpr int32_t kPixelY[kBlockPixels] = {0, 0, 1, 1, 0, 0, 1, 1,
                                                       2, 2, 3, 3, 2, 2, 3, 3};
// The lanes of a block's first n columns, and rows.
constexpr uint32_t kColumns[] = {0, 0x0505, 0x0f0f, 0x5f5f, 0xffff};
constexpr uint32_t kRows[] = {0, 0x0033, 0x00ff, 0x33ff, 0xffff};

// The lanes of the block at x, y that lie in `box`.
uint32_t Within(const Rect& box, int x, int y) {
  const auto before = [](int limit, int start) { return std::clamp(limit - start, 0, kBlockSize); };
  return kColumns[before(box.x1, x)] & ~kColumns[before(box.x0, x)] & kRows[before(box.y1, y)] &
         ~kRows[before(box.y0, y)];
}

// A shape's edge functions over one tile. Places are in pixels from the block at x, y.
template <int kCorners, int kPositions>
class Outline {
 public:
  SIMD_INLINE Outline(const Shape& shape, const Program& program, int x, int y) {
#pragma GCC unroll 4
    for (int i = 0; i < kCorners; ++i) {
      const Edge edge(shape, i, kCorners);
      Side& side = sides_[i];
      side.step_x = edge.step_x;
      side.step_y = edge.step_y;
      side.rise = edge.Rise(kBlockSize);
      side.fall = edge.Fall(kBlockSize);
      for (int sample = 0; sample < kPositions; ++sample) {
        // No sign changes within a tile of so large a value.
        constexpr int64_t kFar = 1 << 30;
        const Corner offset = kPositions > 1 ? program.SampleOffset(sample) : Corner{0, 0};
        side.start[sample] = static_cast<int32_t>(std::clamp(edge.At(x, y, offset), -kFar, kFar));
      }
      for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
        side.in_block[lane / kLanes] =
            Load(kPixelX + lane) * Splat(edge.step_x) + Load(kPixelY + lane) * Splat(edge.step_y);
      }
    }
  }

  SIMD_INLINE uint64_t Covered(int x, int y) const {
    uint64_t mask = 0;
    for (int sample = 0; sample < kPositions; ++sample) {
#pragma GCC unroll 4
      for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
        Ints signs = Splat(0);
#pragma GCC unroll 4
        for (const Side& side : sides_) {
          signs = signs | (side.in_block[lane / kLanes] +
                           Splat(side.start[sample] + side.step_x * x + side.step_y * y));
        }
        mask |= uint64_t{Bits(signs > Splat(-1))} << (sample * kBlockPixels + lane);
      }
    }
    return mask;
  }

  // Bit n stands for the nth block of the row.
  struct Row {
    uint32_t touched = 0, filled = 0;
  };
  SIMD_INLINE Row Survey(int y) const {
    Row row;
    for (int lane = 0; lane < kTileBlocks; lane += kLanes) {
      const Ints x = hn::Iota(kInts, lane) * Splat(kBlockSize);
      Ints best = Splat(0), worst = Splat(0);
#pragma GCC unroll 4
      for (const Side& side : sides_) {
        const auto [low, high] = std::ranges::minmax(side.start);
        const Ints value = x * Splat(side.step_x) + Splat(side.step_y * y);
        best = best | (value + Splat(high + side.rise));
        worst = worst | (value + Splat(low + side.fall));
      }
      row.touched |= Bits(best > Splat(-1)) << lane;
      row.filled |= Bits(worst > Splat(-1)) << lane;
    }
    return row;
  }

 private:
  struct Side {
    Ints in_block[kBlockPixels / kLanes];
    std::array<int32_t, kPositions> start;
    int32_t step_x, step_y, rise, fall;
  };
  Side sides_[kCorners];
};

template <int kPositions>
class Rasterizer {
 public:
  explicit Rasterizer(Batch& batch)
      : batch_(batch),
        program_(*batch.program),
        tile_(batch.place.area()),
        all_samples_(program_.samples > 1 ? kEverySample : 1),
        end_(batch.blocks.data()) {}

  SIMD_INLINE void Draw(std::span<const Shape* const> shapes) {
    for (const Shape* shape : shapes) {
      shape->kind == Shape::Kind::kTriangle ? Draw<3>(*shape) : Draw<4>(*shape);
      // A probe wants to see the target before and after each shape.
      if (program_.probe != nullptr) Flush();
    }
    Flush();
  }

 private:
  template <int kCorners>
  SIMD_INLINE void Draw(const Shape& shape) {
    const Rect box = Intersect(shape.bounds(), tile_);
    const int x0 = box.x0 & -kBlockSize, y0 = box.y0 & -kBlockSize;
    const Outline<kCorners, kPositions> outline(shape, program_, x0, y0);
    const int width = box.x1 - x0, height = box.y1 - y0;

    // Most shapes are small, and testing four blocks costs less than a mispredicted loop.
    if (std::max(width, height) <= 2 * kBlockSize && !shape.cut && program_.shortcuts) {
#pragma GCC unroll 4
      for (int i = 0; i < 4; ++i) {
        const int x = i % 2 * kBlockSize, y = i / 2 * kBlockSize;
        const uint64_t inside = static_cast<uint64_t>((x - width) & (y - height)) >> 63;
        Add(shape, x0 + x, y0 + y, Spread(outline.Covered(x, y)) & -inside);
      }
      return FlushIfFull();
    }

    const uint32_t columns = (1u << ((width + kBlockSize - 1) / kBlockSize)) - 1;
    for (int y = 0; y < height; y += kBlockSize) {
      const auto row = outline.Survey(y);
      const bool solid = (row.filled & columns) == columns;
      for (uint32_t left = row.touched & columns; left != 0; left &= left - 1) {
        const int x = std::countr_zero(left) * kBlockSize;
        uint64_t mask = solid ? kWholeBlock * all_samples_ : Spread(outline.Covered(x, y));
        if (shape.cut) mask &= Within(box, x0 + x, y0 + y) * all_samples_;
        Add(shape, x0 + x, y0 + y, mask);
      }
      FlushIfFull();
    }
  }

  // Without multisampling, the centre decides for all samples.
  SIMD_INLINE uint64_t Spread(uint64_t mask) const {
    return kPositions > 1 ? mask : mask * all_samples_;
  }

  SIMD_INLINE void Add(const Shape& shape, int x, int y, uint64_t mask) {
    *end_ = {&shape, mask, static_cast<float>(x), static_cast<float>(y),
             (y - tile_.y0) * kTileSize + (x - tile_.x0) * kBlockSize};
    end_ += mask != 0 ? 1 : 0;
  }

  SIMD_INLINE void FlushIfFull() {
    if (end_ >= &batch_.blocks[Batch::kFull]) Flush();
  }

  SIMD_INLINE void Flush() {
    batch_.count = static_cast<int>(end_ - batch_.blocks.data());
    program_.Run(batch_);
    end_ = batch_.blocks.data();
  }

  Batch& batch_;
  const Program& program_;
  const Rect tile_;
  const uint64_t all_samples_;
  Block* end_;
};

}  // namespace

void RasterizeCentres(std::span<const Shape* const> shapes, Batch& batch) {
  Rasterizer<1>(batch).Draw(shapes);
}

void RasterizeSamples(std::span<const Shape* const> shapes, Batch& batch) {
  Rasterizer<kSamples>(batch).Draw(shapes);
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

void Rasterize(std::span<const Shape* const> shapes, Batch& batch) {
  if (batch.program->multisampled) return SIMD_DISPATCH(RasterizeSamples)(shapes, batch);
  SIMD_DISPATCH(RasterizeCentres)(shapes, batch);
}

}  // namespace gltape::raster
#endif
