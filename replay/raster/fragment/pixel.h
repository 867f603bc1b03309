// One pixel of a block, for the kernels that are too rare to need vectors.
#pragma once

#include <bit>

#include "replay/raster/fragment/batch.h"

namespace gltape::raster {

struct Pixel {
  const Shape& shape() const { return *block.shape; }
  int x() const {
    return tile.area().x0 + static_cast<int>(block.number % kTileBlocks) * kBlockSize + LaneX(lane);
  }
  int y() const {
    return tile.area().y0 + static_cast<int>(block.number / kTileBlocks) * kBlockSize + LaneY(lane);
  }
  float Along(Gradient gradient) const {
    return (static_cast<float>(x()) + 0.5f - shape().origin_x) * gradient.x +
           (static_cast<float>(y()) + 0.5f - shape().origin_y) * gradient.y;
  }
  void Discard() const { block.mask &= ~(kEverySample << lane); }

  TilePlace tile;
  Block& block;
  int index;  // The block's, in the batch.
  int lane;
};

// Visits the pixels that have a living sample.
template <typename Visit>
void ForEachPixel(Batch& batch, Visit visit) {
  for (int i = 0; i < batch.count; ++i) {
    for (uint32_t left = batch.blocks[i].pixels(); left != 0; left &= left - 1) {
      visit(Pixel{batch.place, batch.blocks[i], i, std::countr_zero(left)});
    }
  }
}

}  // namespace gltape::raster
