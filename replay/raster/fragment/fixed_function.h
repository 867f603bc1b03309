// The fragment stage of OpenGL 1.5: texturing, the colour sum and fog, sections 3.8 to 3.10.
#pragma once

#include <array>

#include "replay/raster/fragment/fragment_stage.h"
#include "replay/raster/fragment/kernels.h"

namespace gltape::raster {

// Made for one pipeline, whose state it reads.
class FixedFunctionFragmentStage final : public FragmentStage {
 public:
  explicit FixedFunctionFragmentStage(const Pipeline& pipeline);

  Traits traits() const override { return {.packs_colors = fused_ != nullptr}; }
  void Shade(Batch& batch) const override;

 private:
  struct Kernel {
    KernelFunction run;
    int which;
  };

  void Add(KernelFunction run, int which = 0) { kernels_[kernel_count_++] = {run, which}; }

  int kernel_count_ = 0;
  std::array<Kernel, kTextureUnits + 5> kernels_;
  FusedKernel::Function fused_ = nullptr;  // Runs last, if there is one.
  Product product_;
};

}  // namespace gltape::raster
