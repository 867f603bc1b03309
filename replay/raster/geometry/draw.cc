#include "replay/raster/geometry/draw.h"

#include <algorithm>

namespace gltape::raster {
namespace {

std::span<Primitive> AssemblePiece(const Draw& draw, Arena& scratch) {
  const VertexSequence& sequence = draw.sequence;
  const Interval range = draw.piece.primitives;
  const std::span primitives(scratch.Allocate<Primitive>(range.size()), range.size());
  sequence.indices.Visit([&](auto element) {
    Assemble(sequence.topology, sequence.length, range, element,
             [next = primitives.data()]() mutable -> Primitive& { return *next++; });
  });
  if (!draw.arrays.Has(kEdgeFlags) || !HasEdgeFlags(sequence.topology)) return primitives;
  for (Primitive& primitive : primitives) {
    HideEdges(primitive, [&](uint32_t element) {
      Vec4 flag;
      draw.arrays.of[kEdgeFlags].Read(element, {&flag, 1});
      return flag.x != 0;
    });
  }
  return primitives;
}

// Lists the elements in the order of their first use. Like a graphics card's vertex cache, it
// forgets some, which are then listed again.
Elements ListElements(std::span<Primitive> primitives, Arena& scratch) {
  constexpr size_t kMostCached = 4096;
  const size_t cached = std::min(std::bit_ceil(4 * primitives.size()), kMostCached);
  auto* const listed = scratch.Allocate<uint32_t>(3 * primitives.size());
  auto* const places = scratch.Allocate<uint32_t>(cached);
  std::fill_n(places, cached, 0);
  listed[0] = primitives[0].vertices[0];
  uint32_t count = 1;
  for (Primitive& primitive : primitives) {
    for (uint32_t& vertex : primitive.vertices) {
      uint32_t& place = places[vertex & (cached - 1)];
      if (listed[place] != vertex) {
        place = count++;
        listed[place] = vertex;
      }
      vertex = place;
    }
  }
  return {0, count, listed};
}

// Makes the primitives number their vertices from 0, with at most three to a primitive.
Elements Renumber(std::span<Primitive> primitives, Arena& scratch) {
  uint32_t low = ~0u, high = 0;
  for (const Primitive& primitive : primitives) {
    const auto [a, b, c] = primitive.vertices;
    low = std::min(std::min(low, a), std::min(b, c));
    high = std::max(std::max(high, a), std::max(b, c));
  }
  if (high - low >= 3 * primitives.size()) return ListElements(primitives, scratch);
  for (Primitive& primitive : primitives) {
    const auto [a, b, c] = primitive.vertices;
    primitive.vertices = {a - low, b - low, c - low};
  }
  return {low, high - low + 1};
}

}  // namespace

void Draw::Attach(const Mesh& mesh, Arena* copies) {
  has_direct_quads = mesh.has_direct_quads;
  primitives =
      copies != nullptr ? copies->Copy(std::span(mesh.primitives)).data() : mesh.primitives.data();
  arrays.count = mesh.vertex_count();
  arrays.present = 0;
  for (int i = 0; i < kAttributeCount; ++i) {
    if (mesh.streams[i].empty()) continue;
    const std::span stream(mesh.streams[i]);
    arrays.Set(i, VertexArray::Of(copies != nullptr ? copies->Copy(stream).data() : stream.data()));
  }
}

void Draw::Attach(const ArrayMesh& mesh) {
  has_direct_quads = mesh.sequence.topology == Topology::kDirectQuads;
  primitives = nullptr;
  sequence = mesh.sequence;
  arrays.count = mesh.arrays.count;
  arrays.present = mesh.arrays.present;
  ForEach(arrays.present, [&](int i) { arrays.of[i] = mesh.arrays.of[i]; });
}

PieceInput InputOf(const Draw& draw, Arena& scratch) {
  const Interval range = draw.piece.primitives;
  const Elements all = {0, draw.arrays.count};
  if (draw.primitives != nullptr) {
    const std::span given(draw.primitives + range.first, range.size());
    if (draw.piece.is_whole) return {given, all};
    const std::span<Primitive> primitives = scratch.Copy(given);
    return {primitives, Renumber(primitives, scratch)};
  }
  const std::span<Primitive> primitives = AssemblePiece(draw, scratch);
  const bool is_dense = draw.piece.is_whole && all.count / 2 <= draw.sequence.length;
  return {primitives, is_dense ? all : Renumber(primitives, scratch)};
}

}  // namespace gltape::raster
