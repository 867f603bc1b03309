// Watching what happens to single pixels, to explain them.
#pragma once

#include <cstdint>
#include <vector>

#include "replay/raster/linear.h"

namespace gltape::raster {

struct Fragment {
  enum class Fate : uint8_t {
    kWritten,
    kCleared,
    kScissored,
    kStippled,
    kFailedAlphaTest,
    kFailedStencilTest,
    kFailedDepthTest
  };

  int x = 0, y = 0;
  uint32_t primitive = 0;  // Its place in the mesh.
  bool back_facing = false;
  Fate fate = Fate::kWritten;
  uint32_t color = 0, depth = 0;  // Its own, before blending.
  // The target's words. With samples, those of the first that the fragment covers.
  uint32_t color_before = 0, color_after = 0, depth_stencil_before = 0;
};

struct Probe {
  Rect area;
  // The device appends the fragments inside the area, in drawing order for each pixel.
  std::vector<Fragment> fragments;
};

}  // namespace gltape::raster
