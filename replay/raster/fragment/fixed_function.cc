#include "replay/raster/fragment/fixed_function.h"

#include <optional>
#include <span>

#include "replay/raster/fragment/pipeline.h"

namespace gltape::raster {
namespace {

// Bit n: source n is a factor. Nothing, unless the combiner is a plain product of the texel, the
// previous colour, or both.
std::optional<int> Factors(const Combiner& combiner, bool for_alpha) {
  const bool modulates = combiner.function == Combiner::Function::kModulate;
  if (combiner.scale != 1 || (!modulates && combiner.function != Combiner::Function::kReplace)) {
    return {};
  }
  int factors = 0;
  for (const auto& [source, alpha, inverted] :
       std::span(combiner.operands).first(modulates ? 2 : 1)) {
    const bool plain = source == Combiner::kPrevious || source == Combiner::kTexture;
    if (!plain || inverted || (alpha && !for_alpha) || (factors >> source & 1) != 0) return {};
    factors |= 1 << source;
  }
  return factors;
}

std::optional<Product> AsProduct(const TextureUnit& unit) {
  const std::optional<int> color = Factors(unit.color, false), alpha = Factors(unit.alpha, true);
  if (!color || !alpha) return {};
  const auto lacking = [&](Combiner::Source source) {
    return ((*color >> source & 1) != 0 ? 0 : ~kAlphaBits) |
           ((*alpha >> source & 1) != 0 ? 0 : kAlphaBits);
  };
  return Product{lacking(Combiner::kPrevious), lacking(Combiner::kTexture)};
}

// The texture function of a pipeline that a fused kernel can shade.
std::optional<Product> FusedProduct(const Pipeline& pipeline) {
  if (!pipeline.TakesPackedColors() || pipeline.input == Pipeline::Input::kPixels ||
      pipeline.fragment.adds_secondary_color || pipeline.units.size() > 1) {
    return {};
  }
  return pipeline.units.empty() ? Product{} : AsProduct(pipeline.units[0]);
}

}  // namespace

FixedFunctionFragmentStage::FixedFunctionFragmentStage(const Pipeline& pipeline) {
  const ShadingKernels& shading = Shading();
  const int unit_count = static_cast<int>(pipeline.units.size());
  const std::optional<Product> product = FusedProduct(pipeline);
  const FusedKernel* const fused =
      product ? &shading.fused[unit_count][pipeline.has_fog() ? 1 : 0] : nullptr;
  if (fused == nullptr || fused->reads_weights) Add(shading.weigh);
  for (int i = 0; i < unit_count; ++i) {
    const Texture& texture = *pipeline.units[i].texture;
    Add(KernelsOf(texture.format()).sampling(texture, pipeline.shortcuts), i);
  }
  if (fused != nullptr) {
    fused_ = fused->run;
    product_ = *product;
    return;
  }
  Add(pipeline.input == Pipeline::Input::kPixels ? ColorPixelRect : shading.interpolate_color);
  if (unit_count != 0) Add(shading.combine);
  if (pipeline.fragment.adds_secondary_color) Add(shading.add_secondary_color);
  if (pipeline.has_fog()) Add(shading.fog);
}

void FixedFunctionFragmentStage::Shade(Batch& batch) const {
  for (const auto& [run, which] : std::span(kernels_.data(), kernel_count_)) run(batch, which);
  if (fused_ != nullptr) fused_(batch, product_);
}

}  // namespace gltape::raster
