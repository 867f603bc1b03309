// The kernels that a pipeline is made of. Each is one tight loop over a batch.
#pragma once

#include "replay/raster/fragment/fragment_stage.h"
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

// A texture function that multiplies the primary colour by the texel, but takes the channels of
// each that are set here as 1.
struct Product {
  uint32_t without_primary = 0, without_texel = 0;
};

// From the vertices' colours to kRgba8 in one loop, for no texture or one that is a Product.
struct FusedKernel {
  using Function = void (*)(Batch& batch, Product product);

  Function run;
  bool reads_weights;  // They must have been stored.
};

// shading.cc, for the instruction set in use.
struct ShadingKernels {
  KernelFunction weigh, interpolate_color, combine, add_secondary_color, fog, smooth, pack_rgba8;
  FusedKernel fused[2][2];  // [textured][fogged]
};
const ShadingKernels& Shading();

// sampling.cc and plain_sampling.cc, which filter with 8 bits a channel.
KernelFunction SamplingKernel();
KernelFunction PlainSamplingKernel(const Texture& texture);
void SampleAtCoordinates(Batch& batch, int which, BatchVec4& coordinates, BatchVec4& colors);

// alpha_stencil_depth.cc
struct TestKernels {
  KernelFunction alpha;
  KernelFunction depth;  // Single-sampled, from the shape's plane, with no stencil.
  KernelFunction stencil_and_depth;
  KernelFunction store_depth;  // From the shape's plane.
  KernelFunction pack_depth;   // From the fragment stage.
};
const TestKernels& Tests();

// merging.cc, for kRgba8.
KernelFunction MergingKernel(const FragmentState& state, bool shortcuts);

// kernels.cc: all that depends on how a format encodes its pixels.
struct FormatKernels {
  // As a texture: at a unit's own coordinates into `batch.texels`, and as SampleTexture.
  KernelFunction (*sampling)(const Texture& texture, bool shortcuts);
  void (*sample_at)(Batch& batch, int which, BatchVec4& coordinates, BatchVec4& colors);
  // As a colour buffer: from `batch.color` to `batch.source`, and from there to the target.
  KernelFunction pack = nullptr;
  KernelFunction (*merging)(const FragmentState& state, bool shortcuts) = nullptr;
  // As a depth and stencil buffer.
  const TestKernels* tests = nullptr;
};
FormatKernels KernelsOf(const Format& format);

// probing.cc: runs the pipeline's kernels, and tells its probe what they did.
void RunProbed(Batch& batch);

}  // namespace gltape::raster
