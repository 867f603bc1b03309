#include "replay/inspect/diff/shot.h"

namespace gltape::inspect {
namespace {

raster::Image Read(raster::Surface& surface, const raster::Rect& area) {
  raster::Image image(area.width(), area.height());
  ForEachTile(area, [&](raster::TilePlace place) { surface.Read(place, area, {}, image); });
  return image;
}

}  // namespace

// The tiles share their memory until one of them is drawn on.
Shot Shot::Copy() const { return {hash, std::make_shared<raster::Surface>(*surface)}; }

uint32_t Shot::ColorAt(Point pixel) const {
  return Read(*surface, {pixel.x, pixel.y, pixel.x + 1, pixel.y + 1}).words[0];
}

raster::Image Shot::ToImage() const { return Read(*surface, surface->bounds()); }

}  // namespace gltape::inspect
