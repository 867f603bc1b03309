#include "replay/raster/fragment/kernels.h"

#include "replay/raster/fragment/pipeline.h"

namespace gltape::raster {
namespace {

KernelFunction ColorSampling(const Texture& texture, bool shortcuts) {
  return shortcuts && texture.plain ? PlainSamplingKernel(texture) : SamplingKernel();
}

KernelFunction DepthSampling(const Texture& /*texture*/, bool /*shortcuts*/) {
  return SamplingKernel();
}

}  // namespace

FormatKernels KernelsOf(const Format& format) {
  switch (format.encoding) {
    case Format::Encoding::kUnorm8:
      return {.sampling = ColorSampling,
              .sample_at = SampleAtCoordinates,
              .pack = Shading().pack_rgba8,
              .merging = MergingKernel};
    case Format::Encoding::kDepth24Stencil8:
      return {.sampling = DepthSampling, .sample_at = SampleAtCoordinates, .tests = &Tests()};
  }
  return {};
}

void ComputeWeights(Batch& batch) { Shading().weigh(batch, 0); }

void SampleTexture(Batch& batch, int which, BatchVec4& coordinates, BatchVec4& colors) {
  const Format& format = batch.pipeline->units[which].texture->format();
  KernelsOf(format).sample_at(batch, which, coordinates, colors);
}

}  // namespace gltape::raster
