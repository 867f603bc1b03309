// Vertices and the primitives that join them: the input of a draw.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "replay/raster/linear.h"

namespace gltape::raster {

inline constexpr int kTextureUnits = 8;

// One side's material, relative to kFrontMaterial or kBackMaterial.
enum MaterialTerm : uint8_t {
  kAmbient,
  kDiffuse,
  kSpecular,
  kEmission,
  kShininess,  // In x.
  kIndexes,    // The ambient, diffuse and specular colour index.
  kMaterialTerms
};

// Materials are attributes like any other, since they can change from vertex to vertex.
enum Attribute : uint8_t {
  kPosition,
  kNormal,
  kColor,  // In colour-index mode, the index in x.
  kSecondaryColor,
  kFogCoord,  // In x.
  kTexCoord0,
  kFrontMaterial = kTexCoord0 + kTextureUnits,
  kBackMaterial = kFrontMaterial + int{kMaterialTerms},
  kAttributeCount = kBackMaterial + int{kMaterialTerms}
};

using Attributes = std::array<Vec4, kAttributeCount>;
// Bit n stands for attribute n.
using AttributeSet = uint32_t;

// In the order of OpenGL's modes.
enum class Topology : uint8_t {
  kPoints,
  kLines,
  kLineLoop,
  kLineStrip,
  kTriangles,
  kTriangleStrip,
  kTriangleFan,
  kQuads,
  kQuadStrip,
  kPolygon,
  kDirectQuads  // Not from a display list or through indices. See Primitive::Quad.
};

struct Primitive {
  enum class Kind : uint8_t { kPoint, kLine, kTriangle };
  // A quad is the triangles 013 and 123. But llvmpipe makes 012 and 023 of direct quads, if they
  // are smooth, filled and all in view. This marks the first triangle of each.
  enum class Quad : uint8_t { kNone, kFirstDirect, kNextDirect };

  // A point names its vertex thrice, and a line its end twice, so the last always gives the colour
  // for flat shading.
  std::array<uint32_t, 3> vertices;
  Kind kind;
  uint8_t edges;  // Bit n: the edge that leaves vertex n is part of the polygon's outline.
  bool restarts;  // It begins a line strip or a polygon, so the line stipple starts anew.
  Quad quad;
};

struct Mesh {
  // Adds the primitives of `count` consecutive vertices, ignoring any left over. `edge_flags` is
  // empty for all true, or has an entry for every vertex of the mesh.
  void Connect(Topology topology, uint32_t first, uint32_t count,
               std::span<const uint8_t> edge_flags = {});
  // The same for the listed vertices, which must exist by the time of the draw.
  void Connect(Topology topology, std::span<const uint32_t> indices,
               std::span<const uint8_t> edge_flags = {});
  // Keeps the memory.
  void Clear();
  void ClearPrimitives();

  size_t vertex_count() const { return streams[kPosition].size(); }

  // Each has a value for every vertex, or is empty to take the draw's constant.
  std::array<std::vector<Vec4>, kAttributeCount> streams;
  std::vector<Primitive> primitives;
  bool has_direct_quads = false, has_points_or_lines = false;
};

}  // namespace gltape::raster
