// The fixed-function vertex stage: OpenGL 1.5, sections 2.11 and 2.14.
#pragma once

#include <array>
#include <span>

#include "replay/raster/fixed_varyings.h"
#include "replay/raster/fragment/pipeline.h"
#include "replay/raster/geometry_state.h"
#include "replay/raster/vertex_stage.h"

namespace gltape::raster {

// A light, with all that is the same for every vertex worked out.
struct ReadyLight : Light {
  bool local = false, attenuated = false, spot = false, shines = false;
  float spot_cosine = -1;
  Vec4 halfway{};  // Between a distant light and a distant viewer.
};

// The state that seldom changes from draw to draw. It never changes once made.
struct FixedVertexState {
  FixedVertexState(const VertexState& vertex_state, const Lighting& lighting_state);

  VertexState state;
  Lighting lighting;
  std::array<ReadyLight, kLights> lights;
  bool needs_eye = false;
};

// The slots that a pipeline's fixed-function fragment stage reads.
FixedVaryings FixedVaryingsOf(const Pipeline& pipeline);

// Each draw has its own, which points to what it shares with others.
class FixedVertexStage final : public VertexStage {
 public:
  // `varying` is the attributes for which the draw has arrays.
  FixedVertexStage(const FixedVertexState& fixed, const Pipeline& pipeline,
                   const Matrices& matrices, AttributeSet varying)
      : fixed_(fixed), pipeline_(pipeline), varying_(varying), matrices_(matrices) {}

  VertexOutputs Outputs() const override;
  void Transform(VertexFetcher& fetcher, const VertexPositions& positions) const override;
  void Shade(VertexFetcher& fetcher, std::span<const uint8_t> sides,
             const Vertices& vertices) const override;

 private:
  const FixedVertexState& fixed_;
  const Pipeline& pipeline_;
  const AttributeSet varying_;
  const Matrices matrices_;
};

// Gives a rectangle of pixels the varyings of the raster position, but for its primary colour.
void StoreRasterVaryings(const Pipeline& pipeline, const WindowVertex& raster, Vec4* vertex);

}  // namespace gltape::raster
