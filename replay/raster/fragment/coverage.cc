// From shapes to the blocks that they cover. Which blocks those are is as good as random, so lists
// are built without branching on it.
#include <bit>
#include <cstring>

#include "replay/raster/fragment/pipeline.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/fragment/coverage.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/fragment/interpolation-inl.h"
#include "replay/raster/fragment/outline-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

constexpr int kBlocksInTile = kTileBlocks * kTileBlocks;

// The lanes of the block at x, y that lie in `box`.
uint32_t Within(const Rect& box, int x, int y) {
  // Those of a block's first n columns, and rows.
  static constexpr uint32_t kColumns[] = {0, 0x0505, 0x0f0f, 0x5f5f, 0xffff};
  static constexpr uint32_t kRows[] = {0, 0x0033, 0x00ff, 0x33ff, 0xffff};
  const auto before = [](int limit, int start) { return std::clamp(limit - start, 0, kBlockSize); };
  return kColumns[before(box.x1, x)] & ~kColumns[before(box.x0, x)] & kRows[before(box.y1, y)] &
         ~kRows[before(box.y0, y)];
}

// For each set of 8 lanes, their numbers in order, a byte each.
constexpr auto kMembers = [] {
  std::array<uint64_t, 256> members{};
  for (unsigned set = 1; set < members.size(); ++set) {
    members[set] = members[set & (set - 1)] << 8 | std::countr_zero(set);
  }
  return members;
}();

// Appends `first` plus the number of each lane in the mask, and writes up to 8 bytes past them.
// Highway's Compress would do, but on AVX2 it copies a table to the stack each time.
SIMD_INLINE uint8_t* AppendLanes(Mask mask, int first, uint8_t* end) {
  const uint32_t lanes = Bits(mask);
#pragma GCC unroll 2
  for (int lane = 0; lane < kLanes; lane += 8) {
    const auto set = static_cast<uint8_t>(lanes >> lane);
    const uint64_t numbers = kMembers[set] + uint64_t{0x0101'0101'0101'0101} * (first + lane);
    std::memcpy(end, &numbers, sizeof numbers);
    end += hwy::PopCount(set);
  }
  return end;
}

// Each lane has the greatest of kRun depths in a row.
template <int kRun>
SIMD_INLINE Ints Greatest(const uint32_t* words) {
  if constexpr (kRun == 1) {
    return AsInts(Load(words) & Splat(kDepthBits));
  } else {
    const Ints low = Greatest<kRun / 2>(words),
               high = Greatest<kRun / 2>(words + kLanes * kRun / 2);
    return hn::Max(hn::ConcatEven(kInts, high, low), hn::ConcatOdd(kInts, high, low));
  }
}

void Measure(const uint32_t* words, DepthBounds& bounds) {
  bounds.measured = words;
  bounds.wasted = 0;
  Ints greatest = Splat(0);
  for (int i = 0; i < kBlocksInTile; i += kLanes, words += ptrdiff_t{kLanes} * kBlockPixels) {
    const Ints depths = Greatest<kBlockPixels>(words);
    Store(depths, bounds.of_block + i);
    greatest = hn::Max(greatest, depths);
  }
  bounds.of_tile = hn::GetLane(hn::MaxOfLanes(kInts, greatest));
}

// The least depth of a shape's plane in boxes of the given size, whose first pixels are at x, y.
// Rounding keeps order, so a corner gives the least of just what the depth test will see.
SIMD_INLINE Ints Nearest(const Shape& shape, Ints x, Ints y, int width, int height) {
  const Position corner = {
      ToFloats(x + Splat(shape.dz.x < 0 ? width - 1 : 0)) + 0.5f - shape.origin_x,
      ToFloats(y + Splat(shape.dz.y < 0 ? height - 1 : 0)) + 0.5f - shape.origin_y};
  return AsInts(ToDepth(Along(shape.dz, corner) + shape.z));
}

// The blocks of a tile that a shape's box touches.
struct Patch {
  Patch(const Shape& shape, const Rect& tile)
      : box(Intersect(shape.bounds(), tile)),
        x(box.x0 & -kBlockSize),
        y(box.y0 & -kBlockSize),
        last_column((box.x1 - 1 - x) >> 2),
        last_row((box.y1 - 1 - y) >> 2),
        first(((y - tile.y0) * kTileBlocks + (x - tile.x0)) >> 2) {}

  Rect box;
  int x, y;  // Of the first block.
  int last_column, last_row;
  int first;  // Its number in the tile.
};

template <int kPositions>
class Rasterizer {
 public:
  explicit Rasterizer(Batch& batch)
      : batch_(batch),
        pipeline_(*batch.pipeline),
        tile_(batch.place.area()),
        all_samples_(pipeline_.samples > 1 ? kEverySample : 1),
        end_(batch.blocks.data()) {}

  SIMD_INLINE void Draw(std::span<const Shape* const> shapes) {
    const bool probed = pipeline_.Probes(batch_.place);
    for (const Shape* shape : shapes) {
      shape->kind == Shape::Kind::kTriangle ? Draw<3>(*shape) : Draw<4>(*shape);
      // A probe wants to see the target before and after each shape.
      if (probed || IsFull()) Flush();
    }
    Flush();
  }

 private:
  template <int kCorners>
  SIMD_INLINE void Draw(const Shape& shape) {
    const Patch patch(shape, tile_);
    if ((patch.last_column | patch.last_row) < 2 && !shape.cut && pipeline_.shortcuts) {
      return DrawSmall<kCorners>(shape, patch);
    }
    const bool bounded = pipeline_.uses_depth_bounds && HasDepthBounds();
    if (bounded &&
        hn::GetLane(Nearest(shape, Splat(patch.box.x0), Splat(patch.box.y0), patch.box.width(),
                            patch.box.height())) > batch_.depth_bounds.of_tile) {
      return;
    }
    DrawLarge<kCorners>(shape, patch, bounded);
  }

  // Most shapes are small, and testing four blocks costs less than a mispredicted loop.
  template <int kCorners>
  SIMD_INLINE void DrawSmall(const Shape& shape, const Patch& patch) {
    const Edges<kPositions> edges(shape, pipeline_, patch.x, patch.y);
    const Outline<kCorners, kPositions> outline(edges);
#pragma GCC unroll 4
    for (int block = 0; block < 4; ++block) {
      const bool right = block % 2 != 0, up = block / 2 != 0;
      Ints changes[kCorners];
#pragma GCC unroll 4
      for (int i = 0; i < kCorners; ++i) {
        changes[i] = Splat(0);
        if (right) changes[i] = changes[i] + hn::ShiftLeft<2>(Splat(edges.step_x[i]));
        if (up) changes[i] = changes[i] + hn::ShiftLeft<2>(Splat(edges.step_y[i]));
      }
      const uint64_t exists = (right ? patch.last_column : 1) & (up ? patch.last_row : 1);
      Add(shape, patch.first + (right ? 1 : 0) + (up ? kTileBlocks : 0),
          Spread(outline.Covered(changes)) & -exists);
    }
  }

  template <int kCorners>
  SIMD_INLINE void DrawLarge(const Shape& shape, const Patch& patch, bool bounded) {
    const Edges<kPositions> edges(shape, pipeline_, patch.x, patch.y);
    const std::span<const uint8_t> candidates = Survey<kCorners>(shape, patch, edges, bounded);
    const Outline<kCorners, kPositions> outline(edges);
    for (const uint8_t place : candidates) {
      Ints changes[kCorners];
#pragma GCC unroll 4
      for (int i = 0; i < kCorners; ++i) changes[i] = Splat(survey_.changes[i][place]);
      const int block = survey_.blocks[place];
      uint64_t mask = Spread(outline.Covered(changes));
      if (shape.cut) [[unlikely]] {
        mask &= all_samples_ * Within(patch.box, tile_.x0 + block % kTileBlocks * kBlockSize,
                                      tile_.y0 + block / kTileBlocks * kBlockSize);
      }
      Add(shape, block, mask);
      if (IsFull()) Flush();
    }
  }

  // Looks at the patch a vector of blocks at a time, and lists those that the shape may show in.
  // A narrow patch gets several rows into a vector.
  template <int kCorners>
  SIMD_INLINE std::span<const uint8_t> Survey(const Shape& shape, const Patch& patch,
                                              const Edges<kPositions>& edges, bool bounded) {
    const int row_bits = bounded ? 4 : std::bit_width(static_cast<unsigned>(patch.last_column));
    Ints highest[kCorners];
#pragma GCC unroll 4
    for (int i = 0; i < kCorners; ++i) {
      highest[i] = Splat(edges.start[0][i]);
      for (int sample = 1; sample < kPositions; ++sample) {
        highest[i] = hn::Max(highest[i], Splat(edges.start[sample][i]));
      }
      highest[i] = highest[i] + Splat(edges.rise[i]);
    }
    const int stride = patch.last_column < kLanes ? std::max(kLanes, 1 << row_bits) : kLanes;
    uint8_t* end = survey_.candidates;
    for (int first = 0; first < (patch.last_row + 1) << row_bits; first += stride) {
      const Ints place = Load(kLaneNumbers) + Splat(first);
      const Ints column = place & Splat((1 << row_bits) - 1),
                 row = hn::ShiftRightSame(place, row_bits);
      const Ints x = hn::ShiftLeft<2>(column), y = hn::ShiftLeft<2>(row);
      Ints signs = (Splat(patch.last_column) - column) | (Splat(patch.last_row) - row);
#pragma GCC unroll 4
      for (int i = 0; i < kCorners; ++i) {
        const Ints change = x * Splat(edges.step_x[i]) + y * Splat(edges.step_y[i]);
        Store(change, &survey_.changes[i][first]);
        signs = signs | (change + highest[i]);
      }
      if (bounded) {
        signs = signs |
                (hn::LoadU(kInts, &batch_.depth_bounds.of_block[patch.first + first]) -
                 Nearest(shape, x + Splat(patch.x), y + Splat(patch.y), kBlockSize, kBlockSize));
      }
      Store(hn::ShiftLeft<4>(row) + column + Splat(patch.first), &survey_.blocks[first]);
      end = AppendLanes(signs > Splat(-1), first, end);
    }
    return {survey_.candidates, end};
  }

  SIMD_INLINE bool HasDepthBounds() {
    DepthBounds& bounds = batch_.depth_bounds;
    if (bounds.wasted >= DepthBounds::kWorthMeasuring) Measure(batch_.depth_stencil, bounds);
    return bounds.measured == batch_.depth_stencil;
  }

  // Without multisampling, the centre decides for all samples.
  SIMD_INLINE uint64_t Spread(uint64_t mask) const {
    return kPositions > 1 ? mask : mask * all_samples_;
  }

  SIMD_INLINE void Add(const Shape& shape, int block, uint64_t mask) {
    end_->shape = &shape;
    end_->mask = mask;
    end_->number = block;
    end_ += mask != 0 ? 1 : 0;
  }

  SIMD_INLINE bool IsFull() const { return end_ >= &batch_.blocks[Batch::kFull]; }

  SIMD_INLINE void Flush() {
    batch_.count = static_cast<int>(end_ - batch_.blocks.data());
    pipeline_.Run(batch_);
    end_ = batch_.blocks.data();
  }

  alignas(64) static constexpr int32_t kLaneNumbers[] = {0, 1, 2,  3,  4,  5,  6,  7,
                                                         8, 9, 10, 11, 12, 13, 14, 15};

  Batch& batch_;
  const Pipeline& pipeline_;
  const Rect tile_;
  const uint64_t all_samples_;
  Block* end_;
  Batch::Survey& survey_ = batch_.survey;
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
  if (batch.pipeline->multisampled) return SIMD_DISPATCH(RasterizeSamples)(shapes, batch);
  SIMD_DISPATCH(RasterizeCentres)(shapes, batch);
}

}  // namespace gltape::raster
#endif
