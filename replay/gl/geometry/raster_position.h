// The current raster position: section 2.13.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/raster/device.h"

namespace gltape::gl {

struct RasterPosition {
  RasterPosition();

  bool valid = true;
  raster::WindowVertex vertex;  // Its colour is the RGBA one, in either mode.
  float index = 1;
};

void RasterPos(Context& gl, Vec4 position);
void WindowPos(Context& gl, Vec4 position);

// Where a pixel rectangle starts, with the index for a colour in colour-index mode.
raster::WindowVertex RasterOrigin(const Context& gl);

}  // namespace gltape::gl
