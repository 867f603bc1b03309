// One draw, as the geometry stage takes it, and the vertices that it makes of it.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/geometry_state.h"
#include "replay/raster/shape.h"

namespace gltape::raster {

// A light, with all that is the same for every vertex worked out.
struct ReadyLight : Light {
  bool local = false, attenuated = false, spot = false, shines = false;
  float spot_cosine = -1;
  Vec4 halfway{};  // Between a distant light and a distant viewer.
};

// Never changes once made. Programmable shading would take its place.
struct VertexProgram {
  VertexProgram(const VertexState& vertex_state, const Lighting& lighting_state);

  VertexState state;
  Lighting lighting;
  std::array<ReadyLight, kLights> lights;
  bool needs_eye = false;
};

struct Draw {
  const Pipeline* pipeline;
  const VertexProgram* vertex_program;
  std::span<const Primitive> primitives;
  bool has_direct_quads;
  uint32_t vertex_count;
  std::array<const Vec4*, kAttributeCount> streams;  // Null for a constant.
  Attributes constants;
  Matrices matrices;
};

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

// From object coordinates to the window.
struct Projection {
  explicit Projection(const Draw& draw);

  Mat4 to_clip;
  Vec4 scale, offset;      // From normalized device coordinates.
  float guard_x, guard_y;  // The guard band's edges in those.
  Rect reach;              // The guard band's edges in the window.
};

struct Placement {
  Corner corner;
  PlaneSet outside;
  uint32_t tag;  // Free for its user.
};

// The slots of a draw's vertices. Each colour is followed by the secondary one, if that is used.
struct VertexSlots {
  explicit VertexSlots(const Pipeline& pipeline, bool two_sided = false)
      : front(pipeline.fog_slot() + (pipeline.has_fog() ? 1 : 0)),
        colors(pipeline.fragment.adds_secondary_color ? 2 : 1),
        back(two_sided ? front + colors : front),
        count(back + colors) {}

  int front, colors, back, count;
};

struct Vertices {
  Vec4* operator[](uint32_t i) const {
    return values + size_t{i / kGroupVertices} * layout.count * kGroupVertices + i % kGroupVertices;
  }

  VertexSlots layout;
  Vec4* values;
};

// Which of its colours a group of vertices needs. With neither, nothing of it is drawn.
enum Sides : uint8_t { kFront = 1, kBack = 2 };

// Fills in the window slot and the placements. Both have room for whole groups.
void PlaceVertices(const Draw& draw, const Projection& projection, const Vertices& vertices,
                   Placement* placements);
// Fills in the other slots, for the groups that need them.
void ShadeVertices(const Draw& draw, const Vertices& vertices, std::span<const uint8_t> sides);

}  // namespace gltape::raster
