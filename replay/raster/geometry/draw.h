// One draw, or a piece of a huge one, as it waits for the geometry stage.
#pragma once

#include <cstdint>

#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/geometry/pieces.h"
#include "replay/raster/vertex_stage.h"

namespace gltape::raster {

struct Draw {
  // These point it at a mesh, or at a copy of it in `copies`.
  void Attach(const Mesh& mesh, Arena* copies = nullptr);
  void Attach(const ArrayMesh& mesh);

  const Pipeline* pipeline;
  const VertexStage* vertex_stage;
  Piece piece;
  const Primitive* primitives;  // Of the whole draw. Null if they come from `sequence`.
  VertexSequence sequence;
  bool has_direct_quads;
  VertexArrays arrays;
  Attributes constants;
};

// A piece's primitives, which number its vertices from 0, and the elements that those are.
struct PieceInput {
  std::span<const Primitive> primitives;
  Elements elements;
};

PieceInput InputOf(const Draw& draw, Arena& scratch);

}  // namespace gltape::raster
