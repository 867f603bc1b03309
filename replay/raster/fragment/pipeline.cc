#include "replay/raster/fragment/pipeline.h"

#include "replay/raster/fragment/stages.h"

namespace gltape::raster {
namespace {

using Fate = Fragment::Fate;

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

}  // namespace

Rect TargetBounds(const Target& target) {
  Rect bounds = kEverywhere;
  bool any = false;
  for (const Surface* surface :
       {target.colors[0].get(), target.colors[1].get(), target.depth_stencil.get()}) {
    if (surface == nullptr) continue;
    bounds = Intersect(bounds, surface->bounds());
    any = true;
  }
  return any ? bounds : Rect{};
}

Pipeline::Pipeline(const PipelineState& state, Input kind)
    : PipelineState(state), input(kind), bounds(TargetBounds(target)) {
  if (probe == nullptr) bounds = Intersect(bounds, fragment.scissor);
  samples = kSamples;
  for (const auto& surface : target.colors) {
    if (!surface) continue;
    samples = std::min(samples, surface->samples());
    color_writes = fragment.color_mask;
  }
  if (target.depth_stencil) {
    samples = std::min(samples, target.depth_stencil->samples());
    const StencilTest& stencil = fragment.stencil;
    depth_stencil_writes = (fragment.depth.writes ? kDepthBits : 0) |
                           (stencil.enabled ? uint32_t{stencil.write_mask} << kStencilShift : 0);
    tests_depth_stencil =
        stencil.enabled || fragment.depth.writes || fragment.depth.compare != Compare::kAlways;
  }
  multisampled = samples > 1 && primitive.multisample;
  const bool covers_by_alpha = multisampled && fragment.coverage.from_alpha;
  const bool tests_alpha = fragment.alpha_test.compare != Compare::kAlways;
  tests_early = shortcuts && probe == nullptr && !covers_by_alpha && !tests_alpha;

  if (bounds.empty()) return;
  AddMasks();
  if (tests_early) AddDepthStencil();
  if (!tests_early || color_writes != 0) AddShading();
  if (multisampled && (covers_by_alpha || fragment.coverage.alpha_to_one)) Add(CoverByAlpha);
  if (tests_alpha) Add(Tests().alpha, 0, Fate::kFailedAlphaTest);
  if (!tests_early) AddDepthStencil();
  AddMerging();
}

void Pipeline::Add(StageFunction run, int which, Fate rejects) {
  stages[stage_count++] = {run, which, rejects};
}

bool Pipeline::HasSmoothing() const {
  return input == Input::kAnyMesh && !multisampled &&
         (primitive.point.smooth || primitive.line.smooth);
}

void Pipeline::AddMasks() {
  if (input == Input::kPixels) Add(MaskPixelRect);
  if (HasSmoothing() && primitive.point.smooth) Add(RoundPoints);
  if (multisampled && fragment.coverage.sample_mask != 0xf) Add(MaskSamples);
  if (Intersect(bounds, fragment.scissor) != bounds) Add(Scissor, 0, Fate::kScissored);
  if (input == Input::kPixels) return;
  if (primitive.polygon.stippled) Add(StipplePolygons, 0, Fate::kStippled);
  if (input == Input::kAnyMesh && primitive.line.stippled) Add(StippleLines, 0, Fate::kStippled);
}

void Pipeline::AddShading() {
  const ShadingStages& shading = Shading();
  const int unit_count = static_cast<int>(units.size());
  const std::optional<Product> as_product = units.empty() ? Product{} : AsProduct(units[0]);
  const bool fused = shortcuts && input != Input::kPixels && !HasSmoothing() &&
                     !fragment.adds_secondary_color && unit_count <= 1 && as_product;
  product = as_product.value_or(Product{});
  if (!fused || !units.empty() || has_fog()) Add(shading.weigh);
  for (int i = 0; i < unit_count; ++i) {
    const Texture& texture = *units[i].texture;
    Add(shortcuts && texture.plain ? PlainSamplingStage(texture) : SamplingStage(), i);
  }
  if (fused) return Add(shading.fused[unit_count][has_fog() ? 1 : 0]);

  Add(input == Input::kPixels ? ColorPixelRect : shading.interpolate_color);
  if (!units.empty()) Add(shading.combine);
  if (fragment.adds_secondary_color) Add(shading.add_secondary_color);
  if (has_fog()) Add(shading.fog);
  if (HasSmoothing()) Add(shading.smooth);
  Add(shading.pack);
}

void Pipeline::AddDepthStencil() {
  if (input == Input::kPixels) {
    Add(DepthOfPixelRect);
  } else if (probe != nullptr) {
    Add(Tests().store_depth);
  }
  if (tests_depth_stencil) {
    const bool plain =
        shortcuts && input != Input::kPixels && samples == 1 && !fragment.stencil.enabled;
    const Compare compare = fragment.depth.compare;
    const bool passes_greater =
        (static_cast<int>(compare) & static_cast<int>(Compare::kGreater)) != 0;
    raises_depth = fragment.depth.writes && passes_greater;
    uses_depth_bounds = plain && tests_early && !passes_greater;
    Add(plain ? Tests().depth : Tests().stencil_and_depth, 0, Fate::kFailedDepthTest);
  }
  if (counter != nullptr) Add(CountSamples);
}

void Pipeline::AddMerging() {
  for (int i = 0; i < 2; ++i) {
    if (target.colors[i] && color_writes != 0) Add(MergingStage(fragment, shortcuts), i);
  }
}

Corner Pipeline::SampleOffset(int sample) const {
  if (!multisampled) return {0, 0};
  const Corner offset = kSampleOffsets[sample];
  return {offset.x, target.is_window ? -offset.y : offset.y};
}

void Pipeline::Open(TilePlace place, Batch& batch) const {
  batch.pipeline = this;
  batch.MoveTo(place);
  if (raises_depth) batch.depth_bounds.Forget();
  for (int i = 0; i < 2; ++i) {
    const bool used = target.colors[i] && (color_writes != 0 || probe != nullptr);
    batch.colors[i] = used ? target.colors[i]->tile(place).Open(color_writes, batch.pool) : nullptr;
  }
  batch.depth_stencil =
      tests_depth_stencil ? target.depth_stencil->tile(place).Open(depth_stencil_writes, batch.pool)
                          : nullptr;
}

void Pipeline::Run(Batch& batch) const {
  batch.painted += batch.count;
  if (Probes(batch.place)) {
    RunProbed(batch);
  } else {
    for (int i = 0; i < stage_count && batch.count > 0; ++i) stages[i].run(batch, stages[i].which);
  }
  batch.count = 0;
}

}  // namespace gltape::raster
