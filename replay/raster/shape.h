// What the geometry stage hands to the tiles. Triangles, lines, points and pixel rectangles all
// become a convex outline, and two coordinates across it that weigh three vertices.
#pragma once

#include <array>
#include <cstdint>

#include "replay/raster/linear.h"
#include "replay/raster/varyings.h"

namespace gltape::raster {

inline constexpr int kSubpixelBits = 8;
inline constexpr int kSubpixels = 1 << kSubpixelBits;

// In subpixels, from the centre of pixel 0, 0.
struct Corner {
  int32_t x, y;
};

// How far a shape may reach beyond the viewport, in pixels. With it, an edge function over a
// tile fits in 32 bits.
inline constexpr int kGuardBand = 2048;

// Up to this many pixels across, even the exact edge functions fit in 32 bits.
inline constexpr int kCompactSize = 100;

// Where a pixel's samples lie from its centre, as in llvmpipe. In a window, y is mirrored.
inline constexpr std::array<Corner, 4> kSampleOffsets = {
    {{-32, -96}, {96, -32}, {-96, 32}, {32, 96}}};
inline constexpr int kSampleReach = 96;

// A linear function's change for a step in x and in y.
struct Gradient {
  float x, y;
};

struct alignas(64) Shape {
  enum class Kind : uint8_t { kTriangle, kLine, kSmoothLine, kPoint, kSmoothPoint, kPixels };

  using Box = std::array<int16_t, 4>;

  static Box BoxOf(const Rect& r) {
    return {static_cast<int16_t>(r.x0), static_cast<int16_t>(r.y0), static_cast<int16_t>(r.x1),
            static_cast<int16_t>(r.y1)};
  }

  Rect bounds() const { return {box[0], box[1], box[2], box[3]}; }
  void SetCorners(Corner a, Corner b, Corner c, Corner d) {
    xs = {a.x, b.x, c.x, d.x};
    ys = {a.y, b.y, c.y, d.y};
  }
  int corner_count() const { return kind == Kind::kTriangle ? 3 : 4; }

  std::array<int32_t, 4> xs, ys;  // The corners, anticlockwise. A triangle's first comes again.
  Box box;                        // The pixels that it may cover.
  // u is the weight of vertex 1 and v that of vertex 2. Both are 0 at the origin, where depth is z.
  float origin_x, origin_y, z;
  Gradient du, dv, dz;
  uint32_t primitive;
  std::array<const Vec4*, 3> vertices;
  float half_width, half_length;  // Of a smooth line. A smooth point's radius is its half width.
  float stipple_start;            // A line's place in the pattern, where v (or its length) is 0.
  uint16_t command;               // Which command of its chunk it belongs to.
  Kind kind;
  uint8_t color_slot;  // The first of the colours of its side.
  bool flat;           // Takes vertex 0's colours.
  bool back_facing;
  bool cut;      // The box may cut through blocks that the outline covers.
  bool compact;  // No side of its outline's box is longer than kCompactSize.
};
static_assert(sizeof(Shape) == 128);

// Is at least 0 on the inner side of an edge, which for left and bottom edges includes the edge.
struct Edge {
  // The edge that leaves corner `i`.
  Edge(const Shape& shape, int i)
      : from{shape.xs[i], shape.ys[i]},
        step_x(from.y - shape.ys[(i + 1) % 4]),
        step_y(shape.xs[(i + 1) % 4] - from.x) {}

  // The value at a pixel, or at one of its samples. It changes by a step from pixel to pixel.
  int64_t At(int x, int y, Corner sample = {0, 0}) const {
    const int64_t exact = int64_t{step_x} * (x * kSubpixels + sample.x - from.x) +
                          int64_t{step_y} * (y * kSubpixels + sample.y - from.y);
    const bool excluded = int64_t{step_x} * (int64_t{1} << 32) + step_y < 0;
    return (exact - (excluded ? 1 : 0)) >> kSubpixelBits;
  }
  // How much it can rise over a square from its lower left pixel.
  int Rise(int size) const { return (std::max(step_x, 0) + std::max(step_y, 0)) * (size - 1); }

  Corner from;
  int32_t step_x, step_y;
};

}  // namespace gltape::raster
