#include "replay/inspect/diff/shot.h"

namespace gltape::inspect {

// The tiles share their memory until one of them is drawn on.
Shot Shot::Copy() const { return {hash, std::make_shared<raster::Surface>(*surface), channels}; }

uint32_t Shot::ColorAt(Point pixel) const {
  return ImageOf(*surface, {pixel.x, pixel.y, pixel.x + 1, pixel.y + 1}).words[0];
}

raster::Image Shot::ToImage() const { return ImageOf(*surface, surface->bounds()); }

}  // namespace gltape::inspect
