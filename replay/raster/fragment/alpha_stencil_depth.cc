// The alpha, stencil and depth tests: OpenGL 1.5, sections 4.1.4 to 4.1.6.
#include "replay/raster/fragment/kernels.h"
#include "replay/raster/fragment/pipeline.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/fragment/alpha_stencil_depth.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/fragment/interpolation-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

// Like llvmpipe, it compares at the precision of the target.
void TestAlpha(Batch& batch, int /*which*/) {
  const AlphaTest& test = batch.pipeline->fragment.alpha_test;
  const Comparison comparison(test.compare);
  const Words reference = Splat(PackChannel(test.reference));
  for (int i = 0; i < batch.count; ++i) {
    uint64_t passed = 0;
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      const Words alpha = hn::ShiftRight<24>(Load(batch.source.At(i, lane)));
      passed |= Bits(comparison.Holds(alpha, reference)) << lane;
    }
    batch.blocks[i].mask &= passed * kEverySample;
  }
}

SIMD_INLINE Floats PlaneDepth(const Batch& batch, const Block& block, int lane) {
  return Along(block.shape->dz, PositionOf(batch, block, lane)) + block.shape->z;
}

void StoreDepth(Batch& batch, int /*which*/) {
  for (int i = 0; i < batch.count; ++i) {
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      Store(ToDepth(PlaneDepth(batch, batch.blocks[i], lane)), batch.depth.At(i, lane));
    }
  }
}

void PackDepths(Batch& batch, int /*which*/) {
  for (int i = 0; i < batch.count; ++i) {
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      Store(ToDepth(Load(batch.stage_depth.At(i, lane))), batch.depth.At(i, lane));
    }
  }
}

// Rewrites a batch's list of blocks as a test passes over it. After shading, blocks must keep their
// places, so only an early test drops the empty ones.
class Survivors {
 public:
  explicit Survivors(Batch& batch)
      : batch_(batch),
        keep_empty_(batch.pipeline->tests_early ? 0 : 1),
        end_(batch.blocks.data()) {}
  ~Survivors() {
    const auto count = static_cast<int>(end_ - batch_.blocks.data());
    batch_.depth_bounds.wasted += batch_.count - count;
    batch_.count = count;
  }

  SIMD_INLINE void Add(const Block& block, uint64_t mask) {
    end_->shape = block.shape;
    end_->mask = mask;
    end_->number = block.number;
    end_ += (mask | keep_empty_) != 0 ? 1 : 0;
  }

 private:
  Batch& batch_;
  const uint64_t keep_empty_;
  Block* end_;
};

void TestDepth(Batch& batch, int /*which*/) {
  const Comparison comparison(batch.pipeline->fragment.depth.compare);
  const Words writes = Splat(WordOf(batch.pipeline->depth_stencil_writes, 0));
  uint32_t* const tile = batch.depth_stencil;
  Survivors survivors(batch);
  for (const Block block : std::span(batch.blocks.data(), batch.count)) {
    uint32_t* const words = tile + block.offset();
    Words depths[kBlockPixels / kLanes];
#pragma GCC unroll 4
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      depths[lane / kLanes] = ToDepth(PlaneDepth(batch, block, lane));
    }
    uint32_t passed = 0;
#pragma GCC unroll 4
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      const Words depth = depths[lane / kLanes], old = Load(words + lane);
      const Mask passes =
          hn::And(FromBits(block.mask >> lane), comparison.Holds(depth, old & Splat(kDepthBits)));
      Store(Select(passes, MergeBits(old, depth, writes), old), words + lane);
      passed |= Bits(passes) << lane;
    }
    survivors.Add(block, passed);
  }
}

// Only the result's low 8 bits count.
SIMD_INLINE Words Apply(StencilTest::Op op, Words value, Words reference) {
  using enum StencilTest::Op;
  switch (op) {
    case kKeep: break;
    case kZero: return Splat(0u);
    case kReplace: return reference;
    case kIncrement: return hn::Min(value, Splat(254u)) + Splat(1u);
    case kDecrement: return hn::Max(value, Splat(1u)) - Splat(1u);
    case kInvert: return hn::Not(value);
    case kIncrementWrap: return value + Splat(1u);
    case kDecrementWrap: return value - Splat(1u);
  }
  return value;
}

class StencilAndDepth {
 public:
  explicit StencilAndDepth(const Pipeline& pipeline)
      : stencil_(pipeline.fragment.stencil),
        stencil_comparison_(stencil_.compare),
        depth_comparison_(pipeline.fragment.depth.compare),
        writes_(Splat(WordOf(pipeline.depth_stencil_writes, 0))) {}

  // Updates the words, and returns which of the covered ones pass.
  SIMD_INLINE Mask Test(Mask covered, Words depth, uint32_t* words) const {
    const Words old = Load(words);
    Mask passes = depth_comparison_.Holds(depth, old & Splat(kDepthBits));
    Words value = hn::ShiftRight<kStencilShift>(old);
    if (stencil_.enabled) {
      const Words reference = Splat(uint32_t{stencil_.reference});
      const Words mask = Splat(uint32_t{stencil_.mask});
      const Mask stencil_passes = stencil_comparison_.Holds(reference & mask, value & mask);
      value = Select(stencil_passes,
                     Select(passes, Apply(stencil_.on_pass, value, reference),
                            Apply(stencil_.on_depth_fail, value, reference)),
                     Apply(stencil_.on_fail, value, reference));
      passes = hn::And(passes, stencil_passes);
    }
    const Words fresh =
        hn::ShiftLeft<kStencilShift>(value) | Select(passes, depth, old & Splat(kDepthBits));
    Store(Select(covered, MergeBits(old, fresh, writes_), old), words);
    return hn::And(covered, passes);
  }

 private:
  const StencilTest stencil_;
  const Comparison stencil_comparison_, depth_comparison_;
  const Words writes_;
};

void TestStencilAndDepth(Batch& batch, int /*which*/) {
  const Pipeline& pipeline = *batch.pipeline;
  const StencilAndDepth test(pipeline);
  const bool given = pipeline.depth_is_given;
  Gradient offsets[kSamples];
  for (int sample = 0; sample < kSamples; ++sample) {
    const Corner offset = pipeline.SampleOffset(sample);
    offsets[sample] = {static_cast<float>(offset.x) / kSubpixels,
                       static_cast<float>(offset.y) / kSubpixels};
  }
  Survivors survivors(batch);
  for (int i = 0; i < batch.count; ++i) {
    const Block& block = batch.blocks[i];
    const Gradient dz = block.shape->dz;
    uint64_t passed = 0;
    for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
      const Floats centre = PlaneDepth(batch, block, lane);
      uint32_t* words = batch.depth_stencil + block.offset() + lane;
      for (int sample = 0; sample < pipeline.samples; ++sample, words += kTilePixels) {
        const float rise =
            pipeline.multisampled ? dz.x * offsets[sample].x + dz.y * offsets[sample].y : 0;
        const Words depth = given ? Load(batch.depth.At(i, lane)) : ToDepth(centre + rise);
        const int shift = sample * kBlockPixels + lane;
        passed |= uint64_t{Bits(test.Test(FromBits(block.mask >> shift), depth, words))} << shift;
      }
    }
    survivors.Add(block, passed);
  }
}

constexpr TestKernels kKernels = {TestAlpha, TestDepth, TestStencilAndDepth, StoreDepth,
                                  PackDepths};

}  // namespace

const TestKernels& GetTests() { return kKernels; }

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

const TestKernels& Tests() { return SIMD_DISPATCH(GetTests)(); }

}  // namespace gltape::raster
#endif
