#include "replay/raster/fragment/kernels.h"
#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/fragment/pixel.h"

namespace gltape::raster {
namespace {

using Fate = Fragment::Fate;

struct Watched {
  Pixel pixel;
  int word;  // Its first living sample, in the target's tiles.
  Fragment fragment;
  bool alive = true;
};

uint32_t ColorAt(const Batch& batch, int word) {
  for (const auto& tiles : batch.colors) {
    if (tiles[0] != nullptr) return tiles[0][word];
  }
  return 0;
}

Watched Watch(const Batch& batch, const Pixel& pixel) {
  const int sample = std::countr_zero(pixel.block.mask >> pixel.lane & kEverySample) / kBlockPixels;
  const int word = sample * kTilePixels + static_cast<int>(pixel.block.offset()) + pixel.lane;
  return {pixel,
          word,
          {.x = pixel.x(),
           .y = pixel.y(),
           .primitive = pixel.shape().primitive,
           .back_facing = pixel.shape().back_facing,
           .color_before = ColorAt(batch, word),
           .depth_stencil_before = batch.depth_stencil != nullptr ? batch.depth_stencil[word] : 0}};
}

bool FailsStencil(const StencilTest& test, uint32_t depth_stencil) {
  const uint32_t reference = test.reference & test.mask;
  const uint32_t value = depth_stencil >> kStencilShift & test.mask;
  const int outcome = reference < value ? 0 : reference == value ? 1 : 2;
  return test.enabled && (static_cast<int>(test.compare) >> outcome & 1) == 0;
}

}  // namespace

void RunProbed(Batch& batch) {
  const Pipeline& pipeline = *batch.pipeline;
  std::vector<Watched> watched;
  ForEachPixel(batch, [&](Pixel pixel) {
    if (pipeline.probe->area.Contains(pixel.x(), pixel.y())) watched.push_back(Watch(batch, pixel));
  });

  for (const Kernel& kernel : std::span(pipeline.kernels.data(), pipeline.kernel_count)) {
    kernel.run(batch, kernel.which);
    for (Watched& one : watched) {
      if (!one.alive || (one.pixel.block.pixels() >> one.pixel.lane & 1) != 0) continue;
      one.alive = false;
      one.fragment.fate = kernel.rejects;
    }
  }

  for (auto& [pixel, word, fragment, alive] : watched) {
    // A kernel that names no fate finishes the outline or is a discard, and leaves no fragment.
    if (!alive && fragment.fate == Fate::kWritten) continue;
    if (fragment.fate != Fate::kScissored && fragment.fate != Fate::kStippled) {
      fragment.color = *batch.source.At(pixel.index, pixel.lane);
    }
    if (alive || fragment.fate == Fate::kFailedDepthTest) {
      fragment.depth = *batch.depth.At(pixel.index, pixel.lane);
    }
    if (fragment.fate == Fate::kFailedDepthTest &&
        FailsStencil(pipeline.fragment.stencil, fragment.depth_stencil_before)) {
      fragment.fate = Fate::kFailedStencilTest;
    }
    fragment.color_after = ColorAt(batch, word);
    pipeline.probe->fragments.push_back(fragment);
  }
}

}  // namespace gltape::raster
