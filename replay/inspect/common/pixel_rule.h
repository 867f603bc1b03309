// Whether two renderers drew the same picture, though their edges and rounding differ.
#pragma once

#include <cstdint>

#include "replay/raster/image.h"

namespace gltape::inspect {

inline constexpr int kColorTolerance = 8;  // Levels of 255.

struct PixelVerdict {
  // At most 1 % of the drawn pixels are off, counting at least 1,000 as drawn if there are as many.
  uint64_t allowed() const;
  bool matches() const { return off <= allowed(); }

  uint64_t pixels = 0;
  uint64_t drawn = 0;  // Unlike the top left pixel, in either image.
  uint64_t off = 0;    // In either image, beyond the tolerance of the other's 3x3 neighbourhood.
};

// The images have one size. Only the bits of `mask` count, each byte as a channel. `off`,
// unless it is null, becomes 1 where a pixel is off.
PixelVerdict ComparePixels(const raster::Image& a, const raster::Image& b, uint32_t mask,
                           int tolerance = kColorTolerance, raster::Image* off = nullptr);

}  // namespace gltape::inspect
