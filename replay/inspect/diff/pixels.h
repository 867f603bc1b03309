// How two pictures differ.
#pragma once

#include <cstdint>
#include <optional>

#include "replay/inspect/diff/diff.h"
#include "replay/inspect/diff/tiled_picture.h"

namespace gltape::inspect {

// Between pictures of two sizes, every pixel has changed.
struct PixelDifference {
  bool Exceeds(const Tolerance& tolerance) const;

  uint64_t pixels = 0;    // Outside the ignored areas, as are the rest.
  uint64_t changed = 0;   // By more than the tolerated levels.
  uint64_t distance = 0;  // The sum of their differences.
  int levels = 0;         // The largest difference.
  Area box;               // Around the changed ones.
  bool is_resized = false;
};

// `mask`, unless it is null, becomes 1 where a pixel has changed.
PixelDifference Compare(const TiledPicture& a, const TiledPicture& b, const Tolerance& tolerance,
                        raster::Image* mask = nullptr);

// How far apart two pixels are, from 0 to 255.
int LevelsApart(uint32_t a, uint32_t b, player::Channels channels);

// A pixel that shows well what has changed between two pictures of one size: one that differs much,
// amid others that do. Only those count that are nearer to `goal` in `a` than in `b`.
std::optional<Point> ChooseChangedPixel(const TiledPicture& a, const TiledPicture& b,
                                        const TiledPicture& goal, const Tolerance& tolerance);

}  // namespace gltape::inspect
