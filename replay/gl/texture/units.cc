#include "replay/gl/texture/units.h"

#include "replay/gl/context.h"
#include "replay/gl/texture/combiners.h"
#include "replay/gl/texture/texture_object.h"

namespace gltape::gl {

// As on llvmpipe, an incomplete texture gives way to the next target that is enabled.
TextureObject* AppliedTexture(Context& gl, const TextureUnitState& unit) {
  if (gl.color_index_mode || unit.enabled == decltype(unit.enabled){}) return nullptr;
  for (int target = kTextureTargets - 1; target >= 0; --target) {
    if (unit.enabled[target] && unit.bound[target]->Queued(gl)) return unit.bound[target].get();
  }
  return nullptr;
}

void SendTextures(Context& gl) {
  TextureState& state = gl.textures;
  std::array<TextureObject*, raster::kTextureUnits> applied;
  unsigned in_use = 0;
  for (int i = 0; i < raster::kTextureUnits; ++i) {
    applied[i] = AppliedTexture(gl, state.units[i]);
    if (applied[i]) in_use |= 1u << i;
  }
  for (int i = 0; in_use >> i != 0; ++i) {
    if (!applied[i]) continue;
    const TextureEnvironment& environment = state.units[i].environment;
    const float bias = environment.lod_bias + applied[i]->parameters().lod_bias;
    raster::TextureUnit& unit = state.in_use.emplace_back();
    unit.index = i;
    unit.coordinates = TexCoordsOf(gl, i);
    unit.texture = applied[i]->Queued(gl);
    unit.lod_bias = raster::Clamp(bias, -kMaxLodBias, kMaxLodBias);
    unit.constant = environment.color;
    SetCombiners(environment, applied[i]->sampled_format(), in_use, unit);
  }
  gl.device().SetTextures(state.in_use);
  state.in_use.clear();
}

}  // namespace gltape::gl
