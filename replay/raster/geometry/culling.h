// Drops the triangles that are out of view, face away or fall between pixels, before they are lit.
#pragma once

#include <array>
#include <span>

#include "replay/raster/arena.h"
#include "replay/raster/geometry/placement.h"

namespace gltape::raster {

// A primitive that may have pixels.
struct Survivor {
  enum Way : uint32_t {
    kAnticlockwise,
    kClockwise,
    kLarge,    // A filled triangle that needs no clipping, but whose winding is not yet known.
    kGeneral,  // For Assembly.
    kDropped
  };

  uint32_t primitive;
  Way way;
  Shape::Box box;  // Within the limit. Not for kGeneral.
};

struct Culling {
  Rect limit;  // Of filled triangles.
  int sample_reach;
  bool filled;                 // No polygon is drawn as lines or points.
  std::array<bool, 2> culled;  // By winding.
};

std::span<const Survivor> Cull(const Culling& culling, std::span<const Primitive> primitives,
                               const Placement* placements, Arena& scratch);

}  // namespace gltape::raster
