#include "replay/raster/geometry/draw.h"

namespace gltape::raster {
namespace {

ReadyLight Ready(const Light& light) {
  ReadyLight ready{light};
  ready.local = light.position.w != 0;
  ready.position =
      ready.local ? light.position * (1 / light.position.w) : Normalize3(light.position);
  ready.halfway = Normalize3(ready.position + Vec4{0, 0, 1, 0});
  ready.attenuated = ready.local && light.attenuation != Light().attenuation;
  ready.shines = Dot3(light.specular, light.specular) != 0;
  ready.spot = light.spot_cutoff != 180;
  if (ready.spot) {
    ready.spot_direction = Normalize3(light.spot_direction);
    ready.spot_cosine = static_cast<float>(SinCosDegrees(light.spot_cutoff).cosine);
  }
  return ready;
}

}  // namespace

VertexProgram::VertexProgram(const VertexState& vertex_state, const Lighting& lighting_state)
    : state(vertex_state), lighting(lighting_state) {
  if (!lighting.enabled) return;
  needs_eye = lighting.local_viewer;
  for (int i = 0; i < lighting.light_count; ++i) {
    lights[i] = Ready(lighting.lights[i]);
    needs_eye |= lights[i].local;
  }
}

Projection::Projection(const Draw& draw)
    : to_clip(draw.matrices.projection * draw.matrices.modelview) {
  const PrimitiveState& state = draw.pipeline->primitive;
  const Rect& viewport = state.viewport;
  scale = {static_cast<float>(viewport.width()) / 2, static_cast<float>(viewport.height()) / 2,
           (state.depth_far - state.depth_near) / 2, 0};
  offset = {static_cast<float>(viewport.x0) + scale.x, static_cast<float>(viewport.y0) + scale.y,
            (state.depth_far + state.depth_near) / 2, 0};
  guard_x = 1 + (kGuardBand - 1) / std::max(scale.x, 1.0f);
  guard_y = 1 + (kGuardBand - 1) / std::max(scale.y, 1.0f);
  reach = {viewport.x0 - kGuardBand, viewport.y0 - kGuardBand, viewport.x1 + kGuardBand,
           viewport.y1 + kGuardBand};
}

}  // namespace gltape::raster
