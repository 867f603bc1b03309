// Vertices and the primitives that join them: the input of a draw.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "replay/raster/linear.h"
#include "replay/raster/topology.h"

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

constexpr AttributeSet Only(int attribute) { return AttributeSet{1} << attribute; }
inline constexpr AttributeSet kAllAttributes = Only(kAttributeCount) - 1;

template <typename Function>
void ForEach(AttributeSet set, Function function) {
  for (; set != 0; set &= set - 1) function(std::countr_zero(set));
}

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
