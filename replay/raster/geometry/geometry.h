// The geometry stage: from a draw to binned shapes.
#pragma once

#include <vector>

#include "replay/raster/geometry/draw.h"
#include "replay/raster/geometry/setup.h"

namespace gltape::raster {

// One for each thread, for the sake of its scratch memory.
class GeometryStage {
 public:
  void Bin(const Draw& draw, const ShapeOutput& output);
  static void Bin(const Pipeline& pipeline, const PixelRect& rect, const ShapeOutput& output);

  // The vertex stage must be the fixed one, with all texture units, fog and the secondary colour.
  std::vector<WindowShape> Trace(const Draw& draw);

 private:
  Arena scratch_, block_scratch_;
};

}  // namespace gltape::raster
