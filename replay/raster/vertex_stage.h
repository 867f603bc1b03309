// The part of the geometry that can be replaced: from attributes to a position and varyings.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "replay/raster/varyings.h"
#include "replay/raster/vertex_fetcher.h"

namespace gltape::raster {

// What a stage writes for each vertex, beside its position.
struct VertexOutputs {
  VaryingLayout varyings;
  bool same_colors = false;  // A shortcut: all the vertices get the same colours.
  // The user's clipping, by at most kClipPlanes of one kind. The stage gives either a position in
  // eye coordinates, which meets these planes, or that many distances of its own.
  std::span<const Vec4> clip_planes = {};
  int clip_distances = 0;
  bool point_size = false;  // Otherwise points have the size of PointState.
};

// Arrays with an entry for each vertex. They are aligned to 64 bytes, and have room for whole
// groups. All but the first are null unless they are needed.
struct VertexPositions {
  Vec4* clip = nullptr;
  Vec4* eye = nullptr;  // For clip planes, and for points that shrink with distance.
  std::array<Vec4*, 2> clip_distances{};  // Four to a vector.
  float* point_sizes = nullptr;
};

// Which of its colours a group of vertices needs. With neither, nothing of it is drawn.
enum Sides : uint8_t { kFront = 1, kBack = 2 };

// A stage runs in two passes, with culling between them, so that it shades only the vertices that
// are drawn. Each pass covers a whole draw, or a piece of a huge one, so that the stage can first
// work out what is the same for all of its vertices.
//
// It never changes once made, and several threads run it at once. A vertex's results must depend
// only on its own attributes, since it may come in any batch, and in more than one.
class VertexStage {
 public:
  virtual VertexOutputs Outputs() const = 0;
  // Fills in `positions` for every vertex.
  virtual void Transform(VertexFetcher& fetcher, const VertexPositions& positions) const = 0;
  // Fills in the varyings of the vertices that `fetcher` gives. `sides` has an entry for each
  // group.
  virtual void Shade(VertexFetcher& fetcher, std::span<const uint8_t> sides,
                     const Vertices& vertices) const = 0;

 protected:
  ~VertexStage() = default;
};

}  // namespace gltape::raster
