// The greatest depth in each block of the tile that is being painted, for dropping hidden blocks
// before their coverage is worked out. It is measured only after the depth test has been seen to
// reject a good many, and holds until something may raise a depth.
#pragma once

#include <cstdint>

#include "replay/raster/surface.h"

namespace gltape::raster {

struct DepthBounds {
  static constexpr int kWorthMeasuring = 80;

  void Forget() {
    measured = nullptr;
    wasted = 0;
  }

  const uint32_t* measured = nullptr;  // The plane that they are of.
  int wasted = 0;                      // Blocks that failed whole since then.
  int32_t of_tile = 0;
  // With room for a vector that starts at the last.
  alignas(64) int32_t of_block[kTileBlocks * kTileBlocks + kTileBlocks] = {};
};

}  // namespace gltape::raster
