// How pixels lie in memory: in tiles of 16x16 blocks, each of 2x2 quads of 2x2 pixels. Each word of
// a wider pixel has a tile of its own, so a vector loads the same word of many pixels.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "replay/raster/image.h"
#include "replay/raster/linear.h"

namespace gltape::raster {

inline constexpr int kBlockSize = 4;
inline constexpr int kBlockPixels = kBlockSize * kBlockSize;
inline constexpr int kTileSize = 64;
inline constexpr int kTileBlocks = kTileSize / kBlockSize;  // A side.
inline constexpr int kTilePixels = kTileSize * kTileSize;

// A pixel's place in its block is its lane. Any vector of 4, 8 or 16 lanes holds whole quads.
constexpr int LaneX(int lane) { return (lane & 1) | (lane >> 1 & 2); }
constexpr int LaneY(int lane) { return (lane >> 1 & 1) | (lane >> 2 & 2); }

template <typename T, typename Function>
constexpr std::array<T, kBlockPixels> ByLane(Function function) {
  std::array<T, kBlockPixels> values{};
  for (int lane = 0; lane < kBlockPixels; ++lane) values[lane] = function(lane);
  return values;
}

// Where the pixel x, y of a surface lies in its tile.
constexpr int OffsetInTile(int x, int y) {
  const int block = y % kTileSize / kBlockSize * kTileBlocks + x % kTileSize / kBlockSize;
  return block * kBlockPixels + ((x & 1) | (y & 1) << 1 | (x & 2) << 1 | (y & 2) << 2);
}

constexpr int TilesAcross(int pixels) { return (pixels + kTileSize - 1) / kTileSize; }

constexpr uint32_t MergeBits(uint32_t old, uint32_t value, uint32_t mask) {
  return old ^ ((old ^ value) & mask);
}

struct TilePlace {
  int column = 0, row = 0;

  constexpr Rect area() const {
    return {column * kTileSize, row * kTileSize, (column + 1) * kTileSize, (row + 1) * kTileSize};
  }
};

// Visits each tile that `area` touches. It must not reach below 0.
template <typename Visit>
void ForEachTile(const Rect& area, Visit visit) {
  if (area.empty()) return;
  for (int row = area.y0 / kTileSize; row < TilesAcross(area.y1); ++row) {
    for (int column = area.x0 / kTileSize; column < TilesAcross(area.x1); ++column) {
      visit(TilePlace{column, row});
    }
  }
}

struct alignas(64) Plane {
  uint32_t words[kTilePixels];
};

using Planes = std::shared_ptr<Plane[]>;

// Memory that tiles have given up. The last in is the first out, since it is likely still cached.
class PlanePool {
 public:
  Planes Take(int count);
  // Keeps the planes unless another tile shares them.
  void Give(Planes planes, int count);

 private:
  std::array<std::vector<Planes>, 2> spare_;  // Single planes, and those for samples.
};

// A tile holds one plane of words for each sample. Clearing it only notes the value.
class Tile {
 public:
  Tile(int samples, uint32_t fill) : samples_(samples), fill_(fill) {}

  // The planes, one after the other, for a user that changes no bits but `changed`.
  uint32_t* Open(uint32_t changed, PlanePool& pool);
  void Clear(uint32_t value, uint32_t mask, PlanePool& pool);
  void ShareFrom(const Tile& other, PlanePool& pool);

  // Null while every word is fill().
  const uint32_t* words() const { return varying_ != 0 ? memory_[0].words : nullptr; }
  uint32_t fill() const { return fill_; }

  std::optional<uint64_t> hash;  // Kept until the tile changes.

 private:
  int samples_;
  uint32_t fill_;
  uint32_t varying_ = 0;  // The bits in which words may differ from fill_.
  Planes memory_;         // May be null if none does.
};

class Surface {
 public:
  Surface(int width, int height, int samples, PixelBits fill, const Format& format = kRgba8);

  Rect bounds() const { return bounds_; }
  int samples() const { return samples_; }
  const Format& format() const { return *format_; }
  Tile& tile(TilePlace place, int word = 0) {
    return tiles_[(place.row * TilesAcross(bounds_.x1) + place.column) * format_->words + word];
  }

  // Whether a draw, a clear or a write has been queued for it since that was last taken. These are
  // for the device's caller, not for its threads.
  bool is_drawn_on() const { return is_drawn_on_; }
  bool TakeDrawnOn() { return is_drawn_on_ && std::exchange(is_drawn_on_, false); }
  void NoteDrawing() {
    if (!is_drawn_on_) is_drawn_on_ = true;  // The threads read this cache line.
  }

  // Each touches only the given tile, so tiles can be worked on at the same time.
  void Clear(TilePlace place, const Rect& area, PixelBits value, PixelBits mask, PlanePool& pool);
  void ShareFrom(TilePlace place, Surface& other, PlanePool& pool);
  // `image` stands for `area` of the surface, and its pixels have as many words.
  void Read(TilePlace place, const Rect& area, std::optional<int> sample, Image& image);
  void Write(TilePlace place, const Rect& area, std::optional<int> sample, const Image& image,
             PixelBits mask);

 private:
  template <typename Source>
  void Store(TilePlace place, int word, const Rect& area, std::optional<int> sample, uint32_t mask,
             Source source);

  Rect bounds_;
  int samples_;
  const Format* format_;
  bool is_drawn_on_ = false;
  std::vector<Tile> tiles_;
};

// These two are for a surface on which no device is at work.
std::shared_ptr<Surface> SurfaceOf(const Image& image);
Image ImageOf(Surface& surface, const Rect& area);

}  // namespace gltape::raster
