// Where a vertex stage's positions lie: in the window, and against the planes that bound the view.
#pragma once

#include <cstdint>

#include "replay/raster/geometry_state.h"
#include "replay/raster/shape.h"
#include "replay/raster/vertex_stage.h"

namespace gltape::raster {

// The planes that bound what is drawn, in the order of their bits.
enum ClipPlane : uint8_t {
  kViewPlanes = 0,   // Left, right, bottom and top.
  kGuardPlanes = 4,  // The same, further out.
  kNearPlane = 8,
  kFarPlane,
  kUserPlanes,
  kPlaneCount = kUserPlanes + kClipPlanes
};
using PlaneSet = uint32_t;
inline constexpr PlaneSet kViewSides = 0xf << kViewPlanes, kGuardSides = 0xf << kGuardPlanes;

// From normalized device coordinates to the window.
struct ViewportTransform {
  explicit ViewportTransform(const PrimitiveState& state);

  Vec4 scale, offset;
  float guard_x, guard_y;  // The guard band's edges in normalized device coordinates.
  Rect reach;              // The same in the window.
};

struct Placement {
  Corner corner;
  PlaneSet outside;
  uint32_t tag;  // Free for its user.
};

// The vertices of a piece, after the first pass of their stage.
struct PlacedVertices {
  uint32_t count;
  VertexOutputs outputs;
  ViewportTransform viewport;
  VertexPositions positions;
  Vertices vertices;
  Placement* placements;  // With room for whole groups.
};

// Fills in the window slot and the placements, from the positions.
void Place(const PlacedVertices& placed);

}  // namespace gltape::raster
