#include "replay/raster/fragment/batch.h"

namespace gltape::raster {
namespace {

using Centres = std::array<float, kBlockPixels>;

constexpr Centres CentresBy(int (*place)(int)) {
  return ByLane<float>([place](int lane) { return static_cast<float>(place(lane)) + 0.5f; });
}

void Fill(const Centres in_block, int start, float (&centres)[kTileBlocks][kBlockPixels]) {
  for (int block = 0; block < kTileBlocks; ++block) {
    const auto corner = static_cast<float>(start + block * kBlockSize);
    for (int lane = 0; lane < kBlockPixels; ++lane) centres[block][lane] = corner + in_block[lane];
  }
}

}  // namespace

void Batch::MoveTo(TilePlace tile) {
  constexpr Centres kAcross = CentresBy(LaneX), kUp = CentresBy(LaneY);
  if (tile.column != place.column) Fill(kAcross, tile.area().x0, centres_x);
  if (tile.row != place.row) Fill(kUp, tile.area().y0, centres_y);
  place = tile;
}

}  // namespace gltape::raster
