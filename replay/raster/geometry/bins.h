// Shapes, sorted by the tiles that they touch, and in each tile in the order of drawing.
#pragma once

#include <span>
#include <vector>

#include "replay/raster/arena.h"
#include "replay/raster/shape.h"
#include "replay/raster/surface.h"

namespace gltape::raster {

class Bins {
 public:
  std::span<const Shape* const> In(TilePlace place) const;

 private:
  friend class Binner;

  int columns_ = 0, rows_ = 0;
  const Shape** sorted_ = nullptr;
  uint32_t* starts_ = nullptr;
};

// One for each thread, for the sake of its scratch memory.
class Binner {
 public:
  // Starts over, for shapes that stay within `extent`.
  void Reset(const Rect& extent);

  void Add(const Shape& shape) {
    const auto [x0, y0, x1, y1] = shape.box;
    if (((x0 ^ (x1 - 1)) | (y0 ^ (y1 - 1))) >= kTileSize) return AddLarge(shape);
    Add(shape, {x0 / kTileSize, y0 / kTileSize});
  }
  // To every tile of its box, whatever its outline.
  void AddBox(const Shape& shape);

  // When full, it takes no more large shapes, and its bins come out empty.
  bool is_full() const { return entries_.size() >= kMostEntries; }

  // After the last Add. The bins lie in the arena.
  Bins Sort(Arena& arena) const;

 private:
  static constexpr size_t kMostEntries = size_t{1} << 25;

  struct Entry {
    const Shape* shape;
    int tile;
  };

  void Add(const Shape& shape, TilePlace place) {
    Entry& entry = entries_.emplace_back();
    entry.shape = &shape;
    entry.tile = place.row * columns_ + place.column;
  }
  void AddLarge(const Shape& shape);

  int columns_ = 0, rows_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace gltape::raster
