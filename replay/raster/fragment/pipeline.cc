#include "replay/raster/fragment/pipeline.h"

#include "replay/raster/fragment/kernels.h"

namespace gltape::raster {
namespace {

using Fate = Fragment::Fate;

void RunFragmentStage(Batch& batch, int /*which*/) { batch.pipeline->stage->Shade(batch); }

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
    color_format = &surface->format();
    color_writes = fragment.color_mask & color_format->mask();
  }
  if (target.depth_stencil) {
    samples = std::min(samples, target.depth_stencil->samples());
    const StencilTest& stencil = fragment.stencil;
    const Format& format = target.depth_stencil->format();
    depth_stencil_writes = (fragment.depth.writes ? format.depth.mask() : 0) |
                           (stencil.enabled ? format.stencil.Place(stencil.write_mask) : 0);
    tests_depth_stencil =
        stencil.enabled || fragment.depth.writes || fragment.depth.compare != Compare::kAlways;
  }
  multisampled = samples > 1 && primitive.multisample;
  if (bounds.empty()) return;

  stage = custom_stage ? custom_stage.get() : &fixed_function_.emplace(*this);
  const FragmentStage::Traits traits = stage->traits();
  const bool covers_by_alpha = multisampled && fragment.coverage.from_alpha;
  const bool tests_alpha = fragment.alpha_test.compare != Compare::kAlways;
  tests_early = shortcuts && probe == nullptr && !covers_by_alpha && !tests_alpha &&
                !traits.may_discard && !traits.writes_depth;
  AddMasks();
  if (tests_early) AddDepthStencil(traits);
  if (!tests_early || color_writes != 0) AddShading(traits);
  if (multisampled && (covers_by_alpha || fragment.coverage.alpha_to_one)) Add(CoverByAlpha);
  if (tests_alpha) Add(Tests().alpha, 0, Fate::kFailedAlphaTest);
  if (!tests_early) AddDepthStencil(traits);
  AddMerging();
}

void Pipeline::Add(KernelFunction run, int which, Fate rejects) {
  kernels[kernel_count++] = {run, which, rejects};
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

void Pipeline::AddShading(const FragmentStage::Traits& traits) {
  Add(RunFragmentStage);
  if (traits.packs_colors) return;
  if (HasSmoothing()) Add(Shading().smooth);
  Add(KernelsOf(*color_format).pack);
}

void Pipeline::AddDepthStencil(const FragmentStage::Traits& traits) {
  // With no buffer, only a probe sees the depths.
  const TestKernels& tests =
      *KernelsOf(target.depth_stencil ? target.depth_stencil->format() : kDepth24Stencil8).tests;
  depth_is_given = traits.writes_depth || input == Input::kPixels;
  if (depth_is_given) {
    Add(traits.writes_depth ? tests.pack_depth : DepthOfPixelRect);
  } else if (probe != nullptr) {
    Add(tests.store_depth);
  }
  if (tests_depth_stencil) {
    const bool plain = shortcuts && !depth_is_given && samples == 1 && !fragment.stencil.enabled;
    const Compare compare = fragment.depth.compare;
    const bool passes_greater =
        (static_cast<int>(compare) & static_cast<int>(Compare::kGreater)) != 0;
    raises_depth = fragment.depth.writes && passes_greater;
    uses_depth_bounds = plain && tests_early && !passes_greater;
    Add(plain ? tests.depth : tests.stencil_and_depth, 0, Fate::kFailedDepthTest);
  }
  if (counter != nullptr) Add(CountSamples);
}

void Pipeline::AddMerging() {
  if (color_writes == 0) return;
  const KernelFunction merge = KernelsOf(*color_format).merging(fragment, shortcuts);
  for (int i = 0; i < 2; ++i) {
    if (target.colors[i]) Add(merge, i);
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
    batch.colors[i][0] = nullptr;
    if (!target.colors[i] || (color_writes == 0 && probe == nullptr)) continue;
    PixelBits writes = color_writes;
    for (int word = 0; word < color_format->words; ++word, writes >>= 32) {
      batch.colors[i][word] =
          target.colors[i]->tile(place, word).Open(WordOf(writes, 0), batch.pool);
    }
  }
  batch.depth_stencil = tests_depth_stencil ? target.depth_stencil->tile(place).Open(
                                                  WordOf(depth_stencil_writes, 0), batch.pool)
                                            : nullptr;
}

void Pipeline::Run(Batch& batch) const {
  batch.painted += batch.count;
  if (Probes(batch.place)) {
    RunProbed(batch);
  } else {
    for (int i = 0; i < kernel_count && batch.count > 0; ++i)
      kernels[i].run(batch, kernels[i].which);
  }
  batch.count = 0;
}

}  // namespace gltape::raster
