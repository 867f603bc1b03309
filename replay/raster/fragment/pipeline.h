// The state of the fragment side, and the list of kernels that carries it out.
#pragma once

#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "replay/raster/device.h"
#include "replay/raster/fragment/fixed_function.h"

namespace gltape::raster {

struct Kernel {
  KernelFunction run;
  int which;
  Fragment::Fate rejects;  // What became of a fragment that does not get past it.
};

struct PipelineState {
  Target target;
  PrimitiveState primitive;
  FragmentState fragment;
  std::vector<TextureUnit> units;
  std::shared_ptr<const FragmentStage> custom_stage;  // Null for fixed function.
  bool color_index = false;
  bool shortcuts = true;
  std::atomic<uint64_t>* counter = nullptr;
  Probe* probe = nullptr;
};

// Never changes once made.
struct Pipeline : PipelineState {
  // Programs often leave smoothing on for points and lines, which filled triangles should not pay
  // for.
  enum class Input : uint8_t { kFilledTriangles, kAnyMesh, kPixels };

  Pipeline(const PipelineState& state, Input input);
  Pipeline(const Pipeline&) = delete;
  Pipeline& operator=(const Pipeline&) = delete;

  // Readies the batch for shapes of this pipeline in one tile.
  void Open(TilePlace place, Batch& batch) const;
  // Takes the batch's blocks through the kernels, and empties it.
  void Run(Batch& batch) const;

  bool Probes(TilePlace place) const {
    return probe != nullptr && !Intersect(probe->area, place.area()).empty();
  }
  bool has_fog() const { return fragment.fog.mode != Fog::Mode::kOff; }
  int fog_slot() const { return kFirstTexSlot + static_cast<int>(units.size()); }
  Corner SampleOffset(int sample) const;
  // Whether its stage may leave colours as kRgba8, since nothing later needs them as floats.
  bool TakesPackedColors() const { return shortcuts && color_format == &kRgba8 && !HasSmoothing(); }

  Input input;
  Rect bounds;  // Of the target, within the scissor unless a probe wants to see that fail.
  int samples = 1;
  bool multisampled = false;             // Samples have their own coverage and depth.
  const Format* color_format = &kRgba8;  // With no colour buffer, that of the alpha test.
  PixelBits color_writes = 0;            // The bits that it may change.
  PixelBits depth_stencil_writes = 0;
  bool tests_depth_stencil = false;
  bool tests_early = false;  // The test comes before shading, and drops the blocks that fail.
  bool raises_depth = false, uses_depth_bounds = false;
  bool depth_is_given = false;  // In `batch.depth`, and not by the shape's plane.
  const FragmentStage* stage = nullptr;
  int kernel_count = 0;
  std::array<Kernel, 20> kernels;

 private:
  void Add(KernelFunction run, int which = 0, Fragment::Fate rejects = Fragment::Fate::kWritten);
  void AddMasks();
  void AddShading(const FragmentStage::Traits& traits);
  void AddDepthStencil(const FragmentStage::Traits& traits);
  void AddMerging();
  bool HasSmoothing() const;

  std::optional<FixedFunctionFragmentStage> fixed_function_;
};

// The area that all of a target's surfaces share.
Rect TargetBounds(const Target& target);

}  // namespace gltape::raster
