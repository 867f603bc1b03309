// A finished frame, left in the renderer's tiles, where only those that differ need comparing.
#pragma once

#include <cstdint>
#include <memory>

#include "replay/player/output.h"

namespace gltape::inspect {

// As an image counts them, from the bottom left.
struct Point {
  int x = 0, y = 0;
};

// It changes with the next drawing on its surface, unless it is a copy.
struct TiledPicture {
  explicit operator bool() const { return surface != nullptr; }
  TiledPicture Copy() const;
  uint32_t ColorAt(Point pixel) const;
  raster::Image ToImage() const;

  uint64_t hash = 0;
  std::shared_ptr<raster::Surface> surface;
  player::Channels channels = player::Channels::kRgb;
};

}  // namespace gltape::inspect
