// What a surface counts for in the limits on memory.
#pragma once

#include <cstdint>

#include "replay/raster/surface.h"

namespace gltape::gl {

// The pixels and samples that it has once it is drawn on all over. Even one pixel takes a whole
// tile.
constexpr uint64_t SurfaceWords(int width, int height, int samples) {
  return uint64_t{raster::kTilePixels} * raster::TilesAcross(width) * raster::TilesAcross(height) *
         samples;
}

constexpr uint64_t SurfaceBytes(const raster::Format& format, int width, int height, int samples) {
  return SurfaceWords(width, height, samples) * format.bytes();
}

}  // namespace gltape::gl
