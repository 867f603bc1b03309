#include "replay/gl/pixels/transfer.h"

#include <algorithm>
#include <cmath>

namespace gltape::gl {

bool Transfer::Changes(PixelKind kind) const {
  if (!state_) return false;
  const PixelModes& modes = state_->modes;
  const bool shifts = modes.index_shift != 0 || modes.index_offset != 0;
  switch (kind) {
    case PixelKind::kColor:
      return modes.map_color || modes.scale != PixelModes().scale || modes.bias != raster::Vec4{};
    case PixelKind::kIndex: return shifts || modes.map_color;
    case PixelKind::kStencil: return shifts || modes.map_stencil;
    case PixelKind::kDepth: return modes.depth_scale != 1 || modes.depth_bias != 0;
    default: return Changes(PixelKind::kDepth) || Changes(PixelKind::kStencil);
  }
}

raster::Vec4 Transfer::Color(raster::Vec4 color) const {
  if (!state_) return color;
  color = color * state_->modes.scale + state_->modes.bias;
  if (!state_->modes.map_color) return color;
  for (int i = 0; i < 4; ++i) {
    const std::vector<float>& map = state_->Map(GL_PIXEL_MAP_R_TO_R + i);
    const float place = raster::Clamp(color[i], 0.0f, 1.0f) * static_cast<float>(map.size() - 1);
    color[i] = map[static_cast<size_t>(raster::RoundToEven(place))];
  }
  return color;
}

raster::Vec4 Transfer::IndexToColor(double index) const {
  const uint32_t shifted = Shifted(index);
  return {LookUp(GL_PIXEL_MAP_I_TO_R, shifted), LookUp(GL_PIXEL_MAP_I_TO_G, shifted),
          LookUp(GL_PIXEL_MAP_I_TO_B, shifted), LookUp(GL_PIXEL_MAP_I_TO_A, shifted)};
}

uint32_t Transfer::Index(double index) const {
  if (!state_ || !state_->modes.map_color) return Shifted(index);
  return raster::Round(LookUp(GL_PIXEL_MAP_I_TO_I, Shifted(index)));
}

uint32_t Transfer::Stencil(double value) const {
  if (!state_ || !state_->modes.map_stencil) return Shifted(value);
  return raster::Round(LookUp(GL_PIXEL_MAP_S_TO_S, Shifted(value)));
}

double Transfer::Depth(double depth) const {
  if (state_) depth = depth * state_->modes.depth_scale + state_->modes.depth_bias;
  return raster::Clamp(depth, 0.0, 1.0);
}

void Transfer::Apply(PixelKind kind, std::span<uint32_t> words) const {
  if (!Changes(kind)) return;
  for (uint32_t& word : words) word = ApplyToWord(kind, word);
}

uint32_t Transfer::Shifted(double index) const {
  if (!state_) return static_cast<uint32_t>(raster::Truncate<int64_t>(index));
  const double shifted = std::ldexp(index, std::clamp(state_->modes.index_shift, -32, 32));
  return static_cast<uint32_t>(raster::Truncate<int64_t>(shifted)) +
         static_cast<uint32_t>(state_->modes.index_offset);
}

// The sizes of the maps that take an index are powers of two.
float Transfer::LookUp(GLenum map, uint32_t index) const {
  const std::vector<float>& values = state_->Map(map);
  return values[index & (values.size() - 1)];
}

uint32_t Transfer::ApplyToWord(PixelKind kind, uint32_t word) const {
  if (kind == PixelKind::kColor) return raster::PackColor(Color(raster::UnpackColor(word)));
  if (kind == PixelKind::kIndex) return IndexOf(Index(IndexOf(word)));
  return raster::PackDepth(Depth(DepthOf(word))) | Stencil(StencilOf(word))
                                                       << raster::kStencilShift;
}

}  // namespace gltape::gl
