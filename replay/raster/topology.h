// How a sequence of vertices makes points, lines and triangles.
#pragma once

#include <array>
#include <cstdint>

namespace gltape::raster {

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

// The numbers from `first` up to `end`.
struct Interval {
  constexpr uint32_t size() const { return end - first; }

  uint32_t first = 0, end = 0;
};

// Edge flags count only in separate triangles, separate quads and polygons.
constexpr bool HasEdgeFlags(Topology topology) {
  return topology == Topology::kTriangles || topology == Topology::kQuads ||
         topology == Topology::kDirectQuads || topology == Topology::kPolygon;
}

// Of a sequence of `n` vertices. Any that are left over are ignored.
constexpr uint32_t CountPrimitives(Topology topology, uint32_t n) {
  switch (topology) {
    case Topology::kPoints: return n;
    case Topology::kLines: return n / 2;
    case Topology::kLineLoop: return n < 2 ? 0 : n;
    case Topology::kLineStrip: return n < 2 ? 0 : n - 1;
    case Topology::kTriangles: return n / 3;
    case Topology::kQuads:
    case Topology::kDirectQuads: return n / 4 * 2;
    case Topology::kQuadStrip: return n < 4 ? 0 : n / 2 * 2 - 2;
    default: return n < 3 ? 0 : n - 2;
  }
}

// Makes some of the primitives of a sequence of `n` vertices; both ends of `range` are even for
// quads. `index` maps a place in the sequence to a vertex, and `next` gives the room for a
// primitive. Quads and polygons split along the same diagonals as in llvmpipe.
template <typename Index, typename Next>
void Assemble(Topology topology, uint32_t n, Interval range, Index index, Next next) {
  using Kind = Primitive::Kind;
  using Quad = Primitive::Quad;
  const auto add = [&](Kind kind, uint32_t a, uint32_t b, uint32_t c, int edges, bool restarts,
                       Quad quad = Quad::kNone) __attribute__((always_inline)) {
    Primitive& primitive = next();
    primitive = {{index(a), index(b), index(c)}, kind, static_cast<uint8_t>(edges), restarts, quad};
  };
  const auto [first, end] = range;
  switch (topology) {
    case Topology::kPoints:
      for (uint32_t i = first; i < end; ++i) add(Kind::kPoint, i, i, i, 0, true);
      break;
    case Topology::kLines:
      for (uint32_t i = 2 * first; i < 2 * end; i += 2) add(Kind::kLine, i, i + 1, i + 1, 0, true);
      break;
    case Topology::kLineLoop:
    case Topology::kLineStrip:
      for (uint32_t i = first; i < end; ++i) {
        const uint32_t to = i + 1 < n ? i + 1 : 0;
        add(Kind::kLine, i, to, to, 0, i == 0);
      }
      break;
    case Topology::kTriangles:
      for (uint32_t i = 3 * first; i < 3 * end; i += 3) {
        add(Kind::kTriangle, i, i + 1, i + 2, 0b111, true);
      }
      break;
    case Topology::kTriangleStrip:
      for (uint32_t i = first; i < end; ++i) {
        add(Kind::kTriangle, i + i % 2, i + 1 - i % 2, i + 2, 0b111, true);
      }
      break;
    case Topology::kTriangleFan:
      for (uint32_t i = first; i < end; ++i) add(Kind::kTriangle, 0, i + 1, i + 2, 0b111, true);
      break;
    case Topology::kQuads:
    case Topology::kDirectQuads:
      for (uint32_t i = 2 * first; i < 2 * end; i += 4) {
        const Quad direct = i == 0 ? Quad::kFirstDirect : Quad::kNextDirect;
        add(Kind::kTriangle, i, i + 1, i + 3, 0b101, true,
            topology == Topology::kDirectQuads ? direct : Quad::kNone);
        add(Kind::kTriangle, i + 1, i + 2, i + 3, 0b011, false);
      }
      break;
    case Topology::kQuadStrip:
      for (uint32_t i = first; i < end; i += 2) {
        add(Kind::kTriangle, i + 2, i, i + 3, 0b101, true);
        add(Kind::kTriangle, i, i + 1, i + 3, 0b011, false);
      }
      break;
    case Topology::kPolygon:
      for (uint32_t i = first; i < end; ++i) {
        const int edges = 0b001 | (i + 3 == n ? 0b010 : 0) | (i == 0 ? 0b100 : 0);
        add(Kind::kTriangle, i + 1, i + 2, 0, edges, i == 0);
      }
      break;
  }
}

// Takes the edges that leave a vertex with a false flag out of the outline.
template <typename Flag>
void HideEdges(Primitive& primitive, Flag flag_of_vertex) {
  for (int i = 0; i < 3; ++i) {
    if (!flag_of_vertex(primitive.vertices[i])) primitive.edges &= ~(1 << i);
  }
}

}  // namespace gltape::raster
