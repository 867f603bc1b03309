#include "replay/raster/geometry/bins.h"

#include <numeric>

namespace gltape::raster {

void Binner::Reset(const Rect& extent) {
  columns_ = TilesAcross(extent.x1);
  rows_ = TilesAcross(extent.y1);
  entries_.clear();
}

void Binner::AddBox(const Shape& shape) {
  if (is_full()) return;
  ForEachTile(shape.bounds(), [&](TilePlace place) { Add(shape, place); });
}

void Binner::AddLarge(const Shape& shape) {
  if (is_full()) return;
  const Rect box = shape.bounds();
  if (std::min(box.width(), box.height()) <= kTileSize / 2) return AddBox(shape);
  // Each edge's highest value in tile 0, 0 and a pixel around it, for the samples.
  std::array<int64_t, 4> highest{}, by_column{}, by_row{};
  for (int i = 0; i < 4; ++i) {
    const Edge edge(shape, i);
    highest[i] = edge.At(-1, -1) + edge.Rise(kTileSize + 2);
    by_column[i] = int64_t{edge.step_x} * kTileSize;
    by_row[i] = int64_t{edge.step_y} * kTileSize;
  }
  ForEachTile(box, [&](TilePlace place) {
    const auto at = [&](int i) {
      return highest[i] + by_column[i] * place.column + by_row[i] * place.row;
    };
    if ((at(0) | at(1) | at(2) | at(3)) >= 0) Add(shape, place);
  });
}

Bins Binner::Sort(Arena& arena) const {
  Bins bins;
  if (is_full()) return bins;
  bins.columns_ = columns_;
  bins.rows_ = rows_;
  // Each count begins two places on. The sums move it one back, and the filling another.
  const size_t places = static_cast<size_t>(columns_) * rows_ + 2;
  uint32_t* const starts = bins.starts_ = arena.Allocate<uint32_t>(places);
  std::fill_n(starts, places, 0);
  for (const Entry& entry : entries_) ++starts[entry.tile + 2];
  std::partial_sum(starts, starts + places, starts);
  bins.sorted_ = arena.Allocate<const Shape*>(entries_.size());
  for (const Entry& entry : entries_) bins.sorted_[starts[entry.tile + 1]++] = entry.shape;
  return bins;
}

std::span<const Shape* const> Bins::In(TilePlace place) const {
  if (place.column >= columns_ || place.row >= rows_) return {};
  const int tile = place.row * columns_ + place.column;
  return {sorted_ + starts_[tile], sorted_ + starts_[tile + 1]};
}

}  // namespace gltape::raster
