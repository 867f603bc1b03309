// The part of the pipeline that gives fragments their colours, and that a shader replaces. Coverage
// comes before it. Antialiasing, the tests and blending come after it, whichever stage it is.
#pragma once

#include <array>

#include "replay/raster/fragment/batch.h"

namespace gltape::raster {

// It never changes once a device has it, and many threads run it at once.
class FragmentStage {
 public:
  // With either of the first two, the depth and stencil tests cannot run before the stage.
  struct Traits {
    bool may_discard = false;
    bool writes_depth = false;
    // It has packed its colours into `batch.source`, where Pipeline::TakesPackedColors allows that.
    bool packs_colors = false;
  };

  virtual ~FragmentStage() = default;

  virtual Traits traits() const = 0;

  // Writes `batch.color` for the batch's blocks, and `batch.stage_depth` if it writes depth. It
  // discards a fragment by clearing its bits in the block's mask, and leaves the blocks in their
  // places. Every lane may be worked on, living or not, so a quad always has its derivatives.
  virtual void Shade(Batch& batch) const = 0;
};

// Fills `batch.u` and `batch.v`, with which a stage interpolates the slots of a shape's vertices.
void ComputeWeights(Batch& batch);

// Four floats for each lane of a batch.
using BatchVec4 = std::array<Batch::Values<float>, 4>;

// Samples the texture of the pipeline's unit number `which` at coordinates that the stage has
// worked out, whatever the texture's format. The level of detail comes from their change across
// each quad. Only living fragments get a colour. `colors` may be `coordinates`.
void SampleTexture(Batch& batch, int which, BatchVec4& coordinates, BatchVec4& colors);

}  // namespace gltape::raster
