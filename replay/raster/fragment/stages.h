// The fragment stages, in the order in which they run.
#pragma once

#include "replay/raster/fragment/batch.h"
#include "replay/raster/fragment_state.h"

namespace gltape::raster {

// masks.cc: rare, so plain code a pixel at a time.
void Scissor(Batch& batch, int which);
void StipplePolygons(Batch& batch, int which);
void StippleLines(Batch& batch, int which);
void RoundPoints(Batch& batch, int which);
void CoverByAlpha(Batch& batch, int which);
void MaskSamples(Batch& batch, int which);
void CountSamples(Batch& batch, int which);

// pixel_rect.cc
void MaskPixelRect(Batch& batch, int which);
void ColorPixelRect(Batch& batch, int which);
void DepthOfPixelRect(Batch& batch, int which);

// shading.cc, for the instruction set in use.
struct ShadingStages {
  StageFunction weigh, interpolate_color, combine, add_secondary_color, fog, smooth, pack;
  // All of the above in one, for no texture or one that is a Product: [textured][fogged].
  StageFunction fused[2][2];
};
const ShadingStages& Shading();

// sampling.cc and plain_sampling.cc
StageFunction SamplingStage();
StageFunction PlainSamplingStage(const Texture& texture);

// tests.cc
struct TestStages {
  StageFunction alpha;
  StageFunction depth;  // Single-sampled, from the shape's plane, with no stencil.
  StageFunction stencil_and_depth;
  StageFunction store_depth;
};
const TestStages& Tests();

// merging.cc
StageFunction MergingStage(const FragmentState& state, bool shortcuts);

// probing.cc: runs the pipeline's stages, and tells its probe what they did.
void RunProbed(Batch& batch);

}  // namespace gltape::raster
