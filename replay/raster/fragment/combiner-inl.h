// Texture functions: OpenGL 1.5, section 3.8.13.
#if defined(GLTAPE_RASTER_COMBINER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef GLTAPE_RASTER_COMBINER_INL_H
#undef GLTAPE_RASTER_COMBINER_INL_H
#else
#define GLTAPE_RASTER_COMBINER_INL_H
#endif

#include "replay/raster/color-inl.h"
#include "replay/raster/fragment/pipeline.h"

HWY_BEFORE_NAMESPACE();
namespace gltape::raster::HWY_NAMESPACE {

// One vector of fragments on its way through the units.
class Combination {
 public:
  SIMD_INLINE Combination(const std::vector<TextureUnit>& units, const Floats4& primary,
                          Batch& batch, int block, int lane) {
    sources_[Combiner::kPrevious] = sources_[Combiner::kPrimary] = primary;
    for (size_t i = 0; i < units.size(); ++i) {
      sources_[Combiner::kUnit0 + units[i].index] = Unpack(Load(batch.texels[i].At(block, lane)));
    }
  }

  SIMD_INLINE void Apply(const TextureUnit& unit) {
    sources_[Combiner::kConstant] = Splat(unit.constant);
    sources_[Combiner::kTexture] = sources_[Combiner::kUnit0 + unit.index];
    Floats4 result = Evaluate(unit.color, false);
    if (unit.color.function != Combiner::Function::kDot3WithAlpha) {
      result.w = Evaluate(unit.alpha, true).w;
    }
    sources_[Combiner::kPrevious] = Saturate(result);
  }

  const Floats4& result() const { return sources_[Combiner::kPrevious]; }

 private:
  SIMD_INLINE Floats4 Fetch(Combiner::Operand operand, bool for_alpha) const {
    Floats4 value = sources_[operand.source];
    if (operand.alpha && !for_alpha) value = {value.w, value.w, value.w, value.w};
    return operand.inverted ? Splat(Vec4{1, 1, 1, 1}) - value : value;
  }

  SIMD_INLINE Floats4 Evaluate(const Combiner& combiner, bool for_alpha) const {
    using enum Combiner::Function;
    const Floats scale = Splat(combiner.scale);
    const Floats4 a = Fetch(combiner.operands[0], for_alpha);
    if (combiner.function == kReplace) return a * scale;
    const Floats4 b = Fetch(combiner.operands[1], for_alpha);
    const Floats4 half = Splat(Vec4{0.5, 0.5, 0.5, 0.5});
    switch (combiner.function) {
      case kModulate: return a * b * scale;
      case kAdd: return (a + b) * scale;
      case kAddSigned: return (a + b - half) * scale;
      case kSubtract: return (a - b) * scale;
      case kInterpolate: return (b + (a - b) * Fetch(combiner.operands[2], for_alpha)) * scale;
      default: {
        const Floats dot = Dot3(a - half, b - half) * 4 * scale;
        return {dot, dot, dot, dot};
      }
    }
  }

  Floats4 sources_[Combiner::kUnit0 + kTextureUnits];
};

}  // namespace gltape::raster::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
