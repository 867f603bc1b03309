#include "replay/raster/mesh.h"

namespace gltape::raster {
namespace {

// Quads and polygons split along the same diagonals as in llvmpipe. `Index` maps a place in the
// sequence to a vertex.
template <typename Index>
class Assembler {
 public:
  Assembler(std::vector<Primitive>& out, Index index, std::span<const uint8_t> edge_flags)
      : out_(out), index_(index), edge_flags_(edge_flags) {}

  void Assemble(Topology topology, uint32_t n) {
    switch (topology) {
      case Topology::kPoints:
        for (uint32_t i = 0; i < n; ++i) Add(Primitive::Kind::kPoint, i, i, i, 0, true);
        break;
      case Topology::kLines:
        for (uint32_t i = 1; i < n; i += 2) Line(i - 1, i, true);
        break;
      case Topology::kLineLoop:
      case Topology::kLineStrip:
        for (uint32_t i = 1; i < n; ++i) Line(i - 1, i, i == 1);
        if (topology == Topology::kLineLoop && n > 1) Line(n - 1, 0, false);
        break;
      case Topology::kTriangles:
        for (uint32_t i = 2; i < n; i += 3) Flagged(i - 2, i - 1, i, 0b111, true);
        break;
      case Topology::kTriangleStrip:
        for (uint32_t i = 2; i < n; ++i) Triangle(i - 2 + i % 2, i - 1 - i % 2, i, 0b111, true);
        break;
      case Topology::kTriangleFan:
        for (uint32_t i = 2; i < n; ++i) Triangle(0, i - 1, i, 0b111, true);
        break;
      case Topology::kQuads:
      case Topology::kDirectQuads:
        for (uint32_t i = 3; i < n; i += 4) {
          Flagged(i - 3, i - 2, i, 0b101, true);
          if (topology == Topology::kDirectQuads) {
            out_.back().quad =
                i == 3 ? Primitive::Quad::kFirstDirect : Primitive::Quad::kNextDirect;
          }
          Flagged(i - 2, i - 1, i, 0b011, false);
        }
        break;
      case Topology::kQuadStrip:
        for (uint32_t i = 3; i < n; i += 2) {
          Triangle(i - 1, i - 3, i, 0b101, true);
          Triangle(i - 3, i - 2, i, 0b011, false);
        }
        break;
      case Topology::kPolygon:
        for (uint32_t i = 2; i < n; ++i) {
          Flagged(i - 1, i, 0, 0b001 | (i == n - 1 ? 0b010 : 0) | (i == 2 ? 0b100 : 0), i == 2);
        }
        break;
    }
  }

 private:
  void Add(Primitive::Kind kind, uint32_t a, uint32_t b, uint32_t c, int edges, bool restarts) {
    Primitive& primitive = out_.emplace_back();
    primitive = {
        {index_(a), index_(b), index_(c)}, kind, static_cast<uint8_t>(edges), restarts, {}};
  }
  void Line(uint32_t a, uint32_t b, bool restarts) {
    Add(Primitive::Kind::kLine, a, b, b, 0, restarts);
  }
  void Triangle(uint32_t a, uint32_t b, uint32_t c, int edges, bool restarts) {
    Add(Primitive::Kind::kTriangle, a, b, c, edges, restarts);
  }
  // Edge flags count only in separate triangles, separate quads and polygons.
  void Flagged(uint32_t a, uint32_t b, uint32_t c, int edges, bool restarts) {
    if (!edge_flags_.empty()) edges &= Flag(a) | Flag(b) << 1 | Flag(c) << 2;
    Triangle(a, b, c, edges, restarts);
  }
  int Flag(uint32_t i) const { return edge_flags_[index_(i)] != 0 ? 1 : 0; }

  std::vector<Primitive>& out_;
  Index index_;
  std::span<const uint8_t> edge_flags_;
};

}  // namespace

void Mesh::Connect(Topology topology, uint32_t first, uint32_t count,
                   std::span<const uint8_t> edge_flags) {
  has_points_or_lines |= topology < Topology::kTriangles;
  has_direct_quads |= topology == Topology::kDirectQuads;
  const auto index = [first](uint32_t i) { return first + i; };
  Assembler(primitives, index, edge_flags).Assemble(topology, count);
}

void Mesh::Connect(Topology topology, std::span<const uint32_t> indices,
                   std::span<const uint8_t> edge_flags) {
  const auto index = [indices](uint32_t i) { return indices[i]; };
  has_points_or_lines |= topology < Topology::kTriangles;
  if (topology == Topology::kDirectQuads) topology = Topology::kQuads;
  Assembler(primitives, index, edge_flags).Assemble(topology, indices.size());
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
