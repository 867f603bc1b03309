// The fragments of a pixel rectangle, whose shape has the column in u and the row in v.
#include "replay/raster/fragment/kernels.h"
#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/fragment/pixel.h"

namespace gltape::raster {
namespace {

uint32_t WordAt(const Image& image, const Pixel& pixel) {
  const int column = Clamp(Truncate(pixel.Along(pixel.shape().du)), 0, image.width - 1);
  const int row = Clamp(Truncate(pixel.Along(pixel.shape().dv)), 0, image.height - 1);
  return image.Row(row)[column];
}

}  // namespace

void MaskPixelRect(Batch& batch, int /*which*/) {
  const Image* mask = batch.pixel_rect->mask.get();
  if (mask == nullptr) return;
  ForEachPixel(batch, [&](Pixel pixel) {
    if (WordAt(*mask, pixel) == 0) pixel.Discard();
  });
}

void ColorPixelRect(Batch& batch, int /*which*/) {
  const PixelRect& rect = *batch.pixel_rect;
  ForEachPixel(batch, [&](Pixel pixel) {
    const Vec4 color = rect.colors ? UnpackColor(WordAt(*rect.colors, pixel)) : rect.origin.color;
    for (int i = 0; i < 4; ++i) *batch.color[i].At(pixel.index, pixel.lane) = color[i];
  });
}

void DepthOfPixelRect(Batch& batch, int /*which*/) {
  const PixelRect& rect = *batch.pixel_rect;
  // In floats, as for other shapes, so that a bitmap and a polygon at one depth are equal.
  const auto own = static_cast<uint32_t>(
      __builtin_rintf(Clamp(rect.origin.position.z, 0.0f, 1.0f) * float{kDepthBits}));
  ForEachPixel(batch, [&](Pixel pixel) {
    *batch.depth.At(pixel.index, pixel.lane) =
        rect.depths ? WordAt(*rect.depths, pixel) & kDepthBits : own;
  });
}

}  // namespace gltape::raster
