#include "replay/inspect/diff/tiled_picture.h"

namespace gltape::inspect {

// The tiles share their memory until one of them is drawn on.
TiledPicture TiledPicture::Copy() const {
  return {hash, std::make_shared<raster::Surface>(*surface), channels};
}

uint32_t TiledPicture::ColorAt(Point pixel) const {
  return ImageOf(*surface, {pixel.x, pixel.y, pixel.x + 1, pixel.y + 1}).words[0];
}

raster::Image TiledPicture::ToImage() const { return ImageOf(*surface, surface->bounds()); }

}  // namespace gltape::inspect
