#include "replay/raster/geometry/bins.h"

#include <numeric>

namespace gltape::raster {
namespace {

// Looks a pixel further each way, for the samples.
bool Misses(const Shape& shape, const Rect& tile) {
  for (int i = 0; i < shape.corner_count(); ++i) {
    const Edge edge(shape, i, shape.corner_count());
    if (edge.At(tile.x0 - 1, tile.y0 - 1) + edge.Rise(kTileSize + 2) < 0) return true;
  }
  return false;
}

}  // namespace

void Bins::Reset(const Rect& extent) {
  columns_ = TilesAcross(extent.x1);
  rows_ = TilesAcross(extent.y1);
  entries_.clear();
}

void Bins::AddLarge(const Shape& shape, bool by_outline) {
  const Rect box = shape.bounds();
  by_outline &= std::min(box.width(), box.height()) > kTileSize / 4;
  ForEachTile(box, [&](TilePlace place) {
    if (!by_outline || !Misses(shape, place.area())) Add(shape, place);
  });
}

void Bins::Sort() {
  // Each count begins two places on. The sums move it one back, and the filling another.
  starts_.assign(static_cast<size_t>(columns_) * rows_ + 2, 0);
  for (const Entry& entry : entries_) ++starts_[entry.tile + 2];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  sorted_.resize(entries_.size());
  for (const Entry& entry : entries_) sorted_[starts_[entry.tile + 1]++] = entry.shape;
}

std::span<const Shape* const> Bins::In(TilePlace place) const {
  if (place.column >= columns_ || place.row >= rows_) return {};
  const int tile = place.row * columns_ + place.column;
  return {sorted_.data() + starts_[tile], sorted_.data() + starts_[tile + 1]};
}

}  // namespace gltape::raster
