// Small copies of pictures, whose cost does not depend on the size of the original.
#pragma once

#include "replay/raster/image.h"
#include "replay/raster/surface.h"

namespace gltape::inspect {

// Neither side is longer than `side`. A picture that is that small already stays as it is.
raster::Image Thumbnail(const raster::Image& image, int side);
// The drawing on the surface must be finished.
raster::Image Thumbnail(raster::Surface& surface, int side);

}  // namespace gltape::inspect
