// The general way from a primitive to what is rasterized: clipping, culling and polygon modes.
// OpenGL 1.5, sections 2.12, 3.5.1, 3.5.4 and 3.5.5.
#pragma once

#include <span>

#include "replay/raster/arena.h"
#include "replay/raster/geometry/placement.h"

namespace gltape::raster {

// Makes vertices beyond a draw's own.
class VertexPool {
 public:
  VertexPool(Arena& arena, const VaryingLayout& layout) : arena_(arena), slots_(layout.count) {}

  // All of its slots are 0.
  Vec4* New();
  Vec4* Copy(const Vec4* vertex);

 private:
  Arena& arena_;
  int slots_;
  Vec4* group_ = nullptr;
  int used_ = kGroupVertices;
};

// What a shape takes over from its primitive.
struct Origin {
  uint32_t primitive = 0;
  bool back_facing = false;
  bool restarts = false;
  float depth_offset = 0;
};

// Takes what is left of primitives. A line's end has the flat values to use, and a polygon's first
// vertex.
class ShapeSink {
 public:
  virtual void Point(const Vec4* vertex, float size, const Origin& origin) = 0;
  virtual void Line(const Vec4* start, const Vec4* end, const Origin& origin) = 0;
  virtual void Polygon(std::span<const Vec4* const> vertices, const Origin& origin) = 0;

 protected:
  ~ShapeSink() = default;
};

class Assembly {
 public:
  // Filled polygons are clipped by the planes of `sides`: kViewSides or kGuardSides.
  Assembly(const PrimitiveState& state, const PlacedVertices& shaded, PlaneSet sides,
           VertexPool& pool, ShapeSink& sink);

  // `number` is its place in the draw.
  void Add(const Primitive& primitive, uint32_t number);

 private:
  struct ClipVertex {
    const Vec4* values;
    float point_size;  // If the vertex stage gives one.
    bool begins_edge;
    Vec4 clip;
    std::array<Vec4, 2> user;  // The clip distances, or else the position in eye coordinates.
  };
  // Each plane adds at most one vertex to a convex polygon; the rest is for rounding's dents.
  static constexpr int kMostVertices = 3 + 2 * kPlaneCount;
  struct Outline {
    std::array<ClipVertex, kMostVertices> vertices;
    int count = 0;
  };

  void AddLine(const Primitive& line, PlaneSet crossed, const Origin& origin);
  void AddTriangle(const Primitive& triangle, PlaneSet crossed, Origin origin);
  void Emit(const Outline& outline, PolygonMode mode, Origin origin);

  ClipVertex Fetch(uint32_t index) const;
  void TakeFlatSlots(ClipVertex& vertex, const Vec4* from);
  float PointSize(const ClipVertex& vertex) const;
  float Distance(const ClipVertex& vertex, int plane) const;
  ClipVertex Crossing(const ClipVertex& inside, const ClipVertex& outside, int plane);
  void Clip(Outline& outline, int plane);

  const PrimitiveState& state_;
  const PlacedVertices& shaded_;
  const int flat_end_;  // The slots up to here, from the first flat one, are not interpolated.
  const PlaneSet polygon_sides_;
  VertexPool& pool_;
  ShapeSink& sink_;
};

// OpenGL 1.5, equation 3.10. Like llvmpipe, we resolve two steps of the depth buffer.
float PolygonOffset(const PolygonState& state, Gradient dz);

}  // namespace gltape::raster
