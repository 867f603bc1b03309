// Makes shapes of triangles, lines, points and pixel rectangles, and bins them.
#pragma once

#include <bit>
#include <cmath>

#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/geometry/assembly.h"
#include "replay/raster/geometry/bins.h"

namespace gltape::raster {

// Where the shapes of one command of a chunk go.
struct ShapeOutput {
  Arena& arena;
  Binner& bins;
  uint16_t command;
};

inline Corner Snap(float x, float y) {
  return {static_cast<int32_t>(std::lrint((x - 0.5f) * kSubpixels)),
          static_cast<int32_t>(std::lrint((y - 0.5f) * kSubpixels))};
}

// Twice the area, and positive if the corners are anticlockwise.
constexpr int64_t Area(Corner a, Corner b, Corner c) {
  return int64_t{b.x - a.x} * (c.y - a.y) - int64_t{b.y - a.y} * (c.x - a.x);
}

// The pixels that have their centre, or a sample at most `reach` from it, among the corners. The
// right and top edges do not count.
constexpr Rect PixelsWithin(Corner a, Corner b, Corner c, int reach) {
  const auto pixel = [](int subpixel) { return (subpixel + kSubpixels - 1) >> kSubpixelBits; };
  return {pixel(std::min(std::min(a.x, b.x), c.x) - reach),
          pixel(std::min(std::min(a.y, b.y), c.y) - reach),
          pixel(std::max(std::max(a.x, b.x), c.x) + reach),
          pixel(std::max(std::max(a.y, b.y), c.y) + reach)};
}

class Setup final : public ShapeSink {
 public:
  Setup(const Pipeline& pipeline, const VaryingLayout& layout, bool flat, VertexPool& pool,
        const ShapeOutput& output);

  void Point(const Vec4* vertex, float size, const Origin& origin) override;
  void Line(const Vec4* start, const Vec4* end, const Origin& origin) override;
  void Polygon(std::span<const Vec4* const> vertices, const Origin& origin) override;
  // All of its fragments have the varyings of `vertex`.
  void Pixels(const PixelRect& rect, const Vec4* vertex);

  // The first vertex gives the flat colour. `corners` are anticlockwise, from any of them, and
  // `box` is the pixels among them and within triangle_limit().
  Shape& Triangle(const std::array<const Vec4*, 3>& vertices, const std::array<Corner, 3>& corners,
                  Shape::Box box, bool compact, const Origin& origin);

  // How far lines have come in the stipple's pattern.
  float stipple_place() const { return stipple_place_; }
  void set_stipple_place(float place) { stipple_place_ = place; }

  const Rect& triangle_limit() const { return in_viewport_; }
  int sample_reach() const { return program_.multisampled ? kSampleReach : 0; }

 private:
  // A parallelogram, as two opposite sides' midpoints and half of such a side.
  struct Strip {
    Vec4 start, end, half_side;
  };

  Shape& Begin(Shape::Kind kind, Shape::Box box, bool compact, const Origin& origin);
  // Null if it has no pixels.
  Shape* Quad(Shape::Kind kind, const Strip& strip, const Origin& origin);
  Shape* AliasedLine(Vec4 start, Vec4 end, const Origin& origin);
  Shape* RectangularLine(Vec4 start, Vec4 end, const Origin& origin);
  void SpriteVertices(Shape& shape);

  const Pipeline& program_;
  const PrimitiveState& state_;
  const VaryingLayout layout_;
  const bool flat_;
  const Rect in_viewport_;
  const bool limits_cut_blocks_;
  VertexPool& pool_;
  const ShapeOutput output_;
  float stipple_place_ = 0;
};

[[gnu::always_inline]] inline Shape& Setup::Begin(Shape::Kind kind, Shape::Box box, bool compact,
                                                  const Origin& origin) {
  Shape& shape = *output_.arena.Allocate<Shape>();
  shape.box = box;
  shape.primitive = origin.primitive;
  shape.command = output_.command;
  shape.kind = kind;
  shape.color_slot = origin.back_facing ? layout_.back : layout_.front;
  shape.flat = flat_;
  shape.back_facing = origin.back_facing;
  shape.compact = compact;
  shape.cut = false;
  if (limits_cut_blocks_) {
    const Rect& limit = kind == Shape::Kind::kTriangle ? in_viewport_ : program_.bounds;
    shape.cut =
        box[0] == limit.x0 || box[1] == limit.y0 || box[2] == limit.x1 || box[3] == limit.y1;
  }
  return shape;
}

// Values come from the vertices' exact places, not the snapped ones, so that triangles in one plane
// agree on their depths.
[[gnu::always_inline]] inline Shape& Setup::Triangle(const std::array<const Vec4*, 3>& vertices,
                                                     const std::array<Corner, 3>& corners,
                                                     Shape::Box box, bool compact,
                                                     const Origin& origin) {
  Shape& shape = Begin(Shape::Kind::kTriangle, box, compact, origin);
  shape.SetCorners(corners[0], corners[1], corners[2], corners[0]);
  if (!flat_ && layout_.colors == 1) {
    const int slot = shape.color_slot;
    const Vec4& color = Slot(vertices[0], slot);
    shape.flat =
        SameBits(color, Slot(vertices[1], slot)) && SameBits(color, Slot(vertices[2], slot));
  }
  shape.vertices = vertices;
  const Vec4 first = *vertices[0], a = *vertices[1] - first, b = *vertices[2] - first;
  const float area = a.x * b.y - a.y * b.x, scale = area != 0 ? 1 / area : 0;
  const Gradient du = {b.y * scale, -b.x * scale}, dv = {-a.y * scale, a.x * scale};
  shape.origin_x = first.x;
  shape.origin_y = first.y;
  shape.z = first.z + origin.depth_offset;
  shape.du = du;
  shape.dv = dv;
  shape.dz = {a.z * du.x + b.z * dv.x, a.z * du.y + b.z * dv.y};
  output_.bins.Add(shape);
  return shape;
}

}  // namespace gltape::raster
