#include "replay/inspect/diff/shot.h"

namespace gltape::inspect {
namespace {

raster::Image Read(raster::Surface& surface, const raster::Rect& area) {
  raster::Image image(area.width(), area.height());
  ForEachTile(area, [&](raster::TilePlace place) { surface.Read(place, area, {}, image); });
  return image;
}

}  // namespace

Shot Shot::Copy() const {
  const raster::Rect bounds = surface->bounds();
  const auto copy = std::make_shared<raster::Surface>(bounds.x1, bounds.y1, surface->samples(), 0);
  ForEachTile(bounds,
              [&](raster::TilePlace place) { copy->tile(place).ShareFrom(surface->tile(place)); });
  return {hash, copy};
}

uint32_t Shot::ColorAt(Point pixel) const {
  return Read(*surface, {pixel.x, pixel.y, pixel.x + 1, pixel.y + 1}).words[0];
}

raster::Image Shot::ToImage() const { return Read(*surface, surface->bounds()); }

}  // namespace gltape::inspect
