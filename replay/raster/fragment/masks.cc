// The kernels that only look at which samples live, or take some away.
#include <cmath>

#include "replay/raster/fragment/kernels.h"
#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/fragment/pixel.h"

namespace gltape::raster {

void Scissor(Batch& batch, int /*which*/) {
  const Rect& box = batch.pipeline->fragment.scissor;
  ForEachPixel(batch, [&](Pixel pixel) {
    if (!box.Contains(pixel.x(), pixel.y())) pixel.Discard();
  });
}

void StipplePolygons(Batch& batch, int /*which*/) {
  const auto& rows = batch.pipeline->primitive.polygon.stipple;
  ForEachPixel(batch, [&](Pixel pixel) {
    if (pixel.shape().kind != Shape::Kind::kTriangle) return;
    if ((rows[pixel.y() % 32] >> (pixel.x() % 32) & 1) == 0) pixel.Discard();
  });
}

void StippleLines(Batch& batch, int /*which*/) {
  const LineState& line = batch.pipeline->primitive.line;
  ForEachPixel(batch, [&](Pixel pixel) {
    const Shape& shape = pixel.shape();
    if (shape.kind != Shape::Kind::kLine && shape.kind != Shape::Kind::kSmoothLine) return;
    const float along = shape.kind == Shape::Kind::kLine
                            ? pixel.Along(shape.dv)
                            : (1 - pixel.Along(shape.du)) * 2 * shape.half_length - 0.5f;
    const int place = std::max(Truncate(shape.stipple_start + along), 0);
    if ((line.stipple_pattern >> (place / line.stipple_factor % 16) & 1) == 0) pixel.Discard();
  });
}

void RoundPoints(Batch& batch, int /*which*/) {
  for (Block& block : std::span(batch.blocks.data(), batch.count)) {
    if (block.shape->kind != Shape::Kind::kSmoothPoint) continue;
    for (int lane = 0; lane < kBlockPixels; ++lane) {
      const Pixel pixel{batch.place, block, 0, lane};
      const float u = pixel.Along(block.shape->du), v = pixel.Along(block.shape->dv);
      block.mask &= ~((u * u + v * v > 1 ? kEverySample : 0) << lane);
    }
  }
}

// OpenGL 1.5, section 4.1.3. Sample n lives where alpha is over n / 4.
void CoverByAlpha(Batch& batch, int /*which*/) {
  const Coverage& coverage = batch.pipeline->fragment.coverage;
  ForEachPixel(batch, [&](Pixel pixel) {
    uint32_t& color = *batch.source.At(pixel.index, pixel.lane);
    for (uint32_t sample = 0; coverage.from_alpha && sample < kSamples; ++sample) {
      if ((color >> 24) * kSamples > sample * 255) continue;
      pixel.block.mask &= ~(uint64_t{1} << (sample * kBlockPixels + pixel.lane));
    }
    if (coverage.alpha_to_one) color |= kAlphaBits;
  });
}

void MaskSamples(Batch& batch, int /*which*/) {
  uint64_t kept = 0;
  for (int sample = 0; sample < kSamples; ++sample) {
    if ((batch.pipeline->fragment.coverage.sample_mask >> sample & 1) == 0) continue;
    kept |= kWholeBlock << (sample * kBlockPixels);
  }
  for (Block& block : std::span(batch.blocks.data(), batch.count)) block.mask &= kept;
}

void CountSamples(Batch& batch, int /*which*/) {
  uint64_t count = 0;
  for (int i = 0; i < batch.count; ++i) count += std::popcount(batch.blocks[i].mask);
  batch.pipeline->counter->fetch_add(count, std::memory_order_relaxed);
}

}  // namespace gltape::raster
