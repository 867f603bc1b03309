#include "replay/raster/mesh.h"

namespace gltape::raster {
namespace {

template <typename Index>
void AddPrimitives(Mesh& mesh, Topology topology, uint32_t count, Index index,
                   std::span<const uint8_t> edge_flags) {
  std::vector<Primitive>& primitives = mesh.primitives;
  const uint32_t added = CountPrimitives(topology, count);
  mesh.has_points_or_lines |= topology < Topology::kTriangles;
  mesh.has_direct_quads |= topology == Topology::kDirectQuads;
  Assemble(topology, count, {0, added}, index,
           [&]() -> Primitive& { return primitives.emplace_back(); });
  if (edge_flags.empty() || !HasEdgeFlags(topology)) return;
  for (Primitive& primitive : std::span(primitives).last(added)) {
    HideEdges(primitive, [edge_flags](uint32_t vertex) { return edge_flags[vertex] != 0; });
  }
}

}  // namespace

void Mesh::Connect(Topology topology, uint32_t first, uint32_t count,
                   std::span<const uint8_t> edge_flags) {
  const auto index = [first](uint32_t i) { return first + i; };
  AddPrimitives(*this, topology, count, index, edge_flags);
}

void Mesh::Connect(Topology topology, std::span<const uint32_t> indices,
                   std::span<const uint8_t> edge_flags) {
  const auto index = [indices](uint32_t i) { return indices[i]; };
  if (topology == Topology::kDirectQuads) topology = Topology::kQuads;
  AddPrimitives(*this, topology, indices.size(), index, edge_flags);
}

void Mesh::Clear() {
  for (std::vector<Vec4>& stream : streams) stream.clear();
  ClearPrimitives();
}

void Mesh::ClearPrimitives() {
  primitives.clear();
  has_direct_quads = has_points_or_lines = false;
}

}  // namespace gltape::raster
