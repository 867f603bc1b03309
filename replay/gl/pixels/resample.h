// Scaling images, for mipmaps, blits and zoomed stencil values.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "replay/gl/pixels/pixel_format.h"
#include "replay/raster/fragment_state.h"
#include "replay/raster/image.h"

namespace gltape::gl {

// The two source pixels, along one axis, that make a pixel of the result.
struct Tap {
  int low = 0, high = 0;
  uint32_t weight = 0;  // Of `high`, in 256ths.
};

// The taps of consecutive pixels.
struct TapRun {
  int size() const { return static_cast<int>(taps.size()); }

  int first = 0;
  std::vector<Tap> taps;
};

// Pixel n spans n to n + 1. A segment may run backwards.
struct Segment {
  double start, end;
};

// Maps `source`, on a side of `source_size` pixels, onto `target`. It has the pixels from `low` up
// to `high` whose centres lie in the target and map to somewhere on that side.
TapRun Stretch(Segment source, Segment target, int source_size, int low, int high,
               raster::Filter filter);

inline constexpr Tap kOnlySlice[] = {{}};

// An image with a pixel for each combination of taps. Unless `kind` is kColor, only depths mix.
raster::Image Resample(const raster::Image& source, PixelKind kind, std::span<const Tap> columns,
                       std::span<const Tap> rows, std::span<const Tap> slices = kOnlySlice);

// The next level of a mipmap.
raster::Image Halve(const raster::Image& source, PixelKind kind);

}  // namespace gltape::gl
