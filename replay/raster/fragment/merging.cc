// Blending, logic operations and the write mask: OpenGL 1.5, sections 4.1.8, 4.1.10 and 4.2.2.
// Blending is in 8 bits and rounds as llvmpipe's does, since faint layers add up its errors.
#include "replay/raster/fragment/kernels.h"
#include "replay/raster/fragment/pipeline.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "replay/raster/fragment/merging.cc"
#include <hwy/foreach_target.h>

#include "replay/raster/color-inl.h"
#include "replay/raster/fragment/interpolation-inl.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {
namespace {

using enum Blend::Factor;
using enum Blend::Equation;

constexpr hn::Repartition<uint8_t, decltype(kWords)> kBytes;
SIMD_INLINE auto AsBytes(Words words) { return hn::BitCast(kBytes, words); }

// a b / 255, rounded.
SIMD_INLINE Halves Scale(Halves a, Halves b) {
  const Halves product = a * b;
  return hn::ShiftRight<8>(product + hn::ShiftRight<8>(product) + SplatHalves(128));
}

SIMD_INLINE Channels Alphas(Words color) {
  alignas(16) static constexpr uint32_t kIntoBothLowBytes[] = {0x80038003, 0x80078007, 0x800b800b,
                                                               0x800f800f};
  const Halves alpha =
      AsHalves(hn::TableLookupBytesOr0(color, hn::LoadDup128(kWords, kIntoBothLowBytes)));
  return {alpha, alpha};
}

struct Operands {
  Words source, target, constant;
};

SIMD_INLINE Channels FactorOf(Blend::Factor factor, const Operands& in) {
  const Words flip = Splat(static_cast<int>(factor) % 2 == 1 ? ~0u : 0u);
  switch (factor) {
    case kZero:
    case kOne: return Split(flip);
    case kSource:
    case kOneMinusSource: return Split(in.source ^ flip);
    case kSourceAlpha:
    case kOneMinusSourceAlpha: return Alphas(in.source ^ flip);
    case kTarget:
    case kOneMinusTarget: return Split(in.target ^ flip);
    case kTargetAlpha:
    case kOneMinusTargetAlpha: return Alphas(in.target ^ flip);
    case kConstant:
    case kOneMinusConstant: return Split(in.constant ^ flip);
    case kConstantAlpha:
    case kOneMinusConstantAlpha: return Alphas(in.constant ^ flip);
    case kSourceAlphaSaturate: break;
  }
  const Channels least = Alphas(hn::Min(in.source, hn::Not(in.target)));
  return {least.red_blue, least.green_alpha | AsHalves(Splat(0x00ff0000u))};
}

SIMD_INLINE Words Weighted(Words color, Blend::Factor factor, const Operands& in) {
  if (factor == kOne) return color;
  const Channels channels = Split(color), weights = FactorOf(factor, in);
  return Join({Scale(channels.red_blue, weights.red_blue),
               Scale(channels.green_alpha, weights.green_alpha)});
}

SIMD_INLINE Words Evaluate(Blend::Function function, const Operands& in) {
  if (function == Blend::Function{}) return in.source;
  if (function.equation == kMin) return AsWords(hn::Min(AsBytes(in.source), AsBytes(in.target)));
  if (function.equation == kMax) return AsWords(hn::Max(AsBytes(in.source), AsBytes(in.target)));
  const auto source = AsBytes(Weighted(in.source, function.source, in));
  const auto target = AsBytes(Weighted(in.target, function.target, in));
  if (function.equation == kAdd) return AsWords(hn::SaturatedAdd(source, target));
  return AsWords(function.equation == kSubtract ? hn::SaturatedSub(source, target)
                                                : hn::SaturatedSub(target, source));
}

// A blend function that the compiler knows.
template <Blend::Factor kSourceFactor, Blend::Factor kTargetFactor>
struct FixedBlend {
  static bool Serves(const FragmentState& state) {
    return state.logic_op == kLogicCopy && state.blend.color == kFunction &&
           state.blend.alpha == kFunction;
  }

  explicit FixedBlend(const FragmentState& /*state*/) {}
  SIMD_INLINE Words Apply(Words source, Words target) const {
    return Evaluate(kFunction, {source, target, source});
  }

  static constexpr Blend::Function kFunction = {kSourceFactor, kTargetFactor, kAdd};
};

class AnyBlend {
 public:
  explicit AnyBlend(const FragmentState& state)
      : blend_(state.blend),
        constant_(PackColor(state.blend.constant)),
        logic_op_(state.logic_op) {}

  SIMD_INLINE Words Apply(Words source, Words target) const {
    const Operands in = {source, target, Splat(constant_)};
    Words result = Evaluate(blend_.color, in);
    if (blend_.alpha != blend_.color) {
      result = MergeBits(result, Evaluate(blend_.alpha, in), Splat(kAlphaBits));
    }
    if (logic_op_ == kLogicCopy) return result;
    return MergeBits(MergeBits(Truth(3), Truth(2), target), MergeBits(Truth(1), Truth(0), target),
                     result);
  }

 private:
  SIMD_INLINE Words Truth(int row) const { return Splat((logic_op_ >> row & 1) != 0 ? ~0u : 0u); }

  const Blend blend_;
  const uint32_t constant_;
  const uint8_t logic_op_;
};

template <typename Blender>
void Merge(Batch& batch, int buffer) {
  const Blender blender(batch.pipeline->fragment);
  const Words writes = Splat(WordOf(batch.pipeline->color_writes, 0));
  const int count = batch.count, samples = batch.pipeline->samples;
  uint32_t* plane = batch.colors[buffer][0];
  for (int sample = 0; sample < samples; ++sample, plane += kTilePixels) {
    for (int i = 0; i < count; ++i) {
      const uint64_t mask = batch.blocks[i].mask >> (sample * kBlockPixels);
      uint32_t* const words = plane + batch.blocks[i].offset();
#pragma GCC unroll 2
      for (int lane = 0; lane < kBlockPixels; lane += kLanes) {
        const Words old = Load(words + lane);
        const Words blended = blender.Apply(Load(batch.source.At(i, lane)), old);
        Store(Select(FromBits(mask >> lane), MergeBits(old, blended, writes), old), words + lane);
      }
    }
  }
}

template <typename... Blenders>
KernelFunction FirstThatServes(const FragmentState& state) {
  KernelFunction kernel = Merge<AnyBlend>;
  ((kernel = Blenders::Serves(state) ? Merge<Blenders> : kernel), ...);
  return kernel;
}

}  // namespace

KernelFunction ChooseMerging(const FragmentState& state, bool shortcuts) {
  if (!shortcuts) return Merge<AnyBlend>;
  return FirstThatServes<FixedBlend<kOne, kZero>, FixedBlend<kSourceAlpha, kOneMinusSourceAlpha>,
                         FixedBlend<kSourceAlpha, kOne>, FixedBlend<kOne, kOne>,
                         FixedBlend<kOne, kOneMinusSourceAlpha>>(state);
}

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gltape::raster {

KernelFunction MergingKernel(const FragmentState& state, bool shortcuts) {
  return SIMD_DISPATCH(ChooseMerging)(state, shortcuts);
}

}  // namespace gltape::raster
#endif
