// The state of the fragment side, and the list of stages that carries it out.
#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include "replay/raster/device.h"
#include "replay/raster/fragment/batch.h"

namespace gltape::raster {

struct Stage {
  StageFunction run;
  int which;
  Fragment::Fate rejects;  // What became of a fragment that does not get past it.
};

// A texture function that multiplies the primary colour by the texel, but takes the channels of
// each that are set here as 1.
struct Product {
  uint32_t without_primary = 0, without_texel = 0;
};

struct PipelineState {
  Target target;
  PrimitiveState primitive;
  FragmentState fragment;
  std::vector<TextureUnit> units;
  bool color_index = false;
  bool shortcuts = true;
  std::atomic<uint64_t>* counter = nullptr;
  Probe* probe = nullptr;
};

// Never changes once made. Programmable shading would take the place of the stages from the weights
// to the packing of the colour.
struct Pipeline : PipelineState {
  // Programs often leave smoothing on for points and lines, which filled triangles should not pay
  // for.
  enum class Input : uint8_t { kFilledTriangles, kAnyMesh, kPixels };

  Pipeline(const PipelineState& state, Input input);

  // Readies the batch for shapes of this pipeline in one tile.
  void Open(TilePlace place, Batch& batch) const;
  // Takes the batch's blocks through the stages, and empties it.
  void Run(Batch& batch) const;

  bool Probes(TilePlace place) const {
    return probe != nullptr && !Intersect(probe->area, place.area()).empty();
  }
  bool has_fog() const { return fragment.fog.mode != Fog::Mode::kOff; }
  int fog_slot() const { return kFirstTexSlot + static_cast<int>(units.size()); }
  Corner SampleOffset(int sample) const;

  Input input;
  Rect bounds;  // Of the target, within the scissor unless a probe wants to see that fail.
  int samples = 1;
  bool multisampled = false;  // Samples have their own coverage and depth.
  uint32_t color_writes = 0;  // The bits that it may change.
  uint32_t depth_stencil_writes = 0;
  bool tests_depth_stencil = false;
  bool tests_early = false;  // The test comes before shading, and drops the blocks that fail.
  bool raises_depth = false, uses_depth_bounds = false;
  Product product;  // For the fused kernels.
  int stage_count = 0;
  std::array<Stage, 2 * kTextureUnits + 20> stages;

 private:
  void Add(StageFunction run, int which = 0, Fragment::Fate rejects = Fragment::Fate::kWritten);
  void AddMasks();
  void AddShading();
  void AddDepthStencil();
  void AddMerging();
  bool HasSmoothing() const;
};

// The area that all of a target's surfaces share.
Rect TargetBounds(const Target& target);

}  // namespace gltape::raster
