#include "replay/player/driver/accumulation.h"

#include <algorithm>

namespace gltape::player::driver {

AccumulationState::AccumulationState(const Functions& gl, int width, int height)
    : area{0, 0, width, height} {
  gl.glGetBooleanv(GL_COLOR_WRITEMASK, color_mask);
  gl.glGetFloatv(GL_ACCUM_CLEAR_VALUE, clear_value);
  if (!gl.glIsEnabled(GL_SCISSOR_TEST)) return;
  GLint box[4] = {};
  gl.glGetIntegerv(GL_SCISSOR_BOX, box);
  const auto within = [](int64_t place, int size) -> int {
    return std::clamp<int64_t>(place, 0, size);
  };
  area = {within(box[0], width), within(box[1], height), within(int64_t{box[0]} + box[2], width),
          within(int64_t{box[1]} + box[3], height)};
}

template <typename Visit>
void AccumulationBuffer::ForEachValue(const raster::Rect& area, Visit visit) {
  for (int y = area.y0; y < area.y1; ++y) {
    for (size_t at = size_t{4} * (y * width_ + area.x0); at < size_t{4} * (y * width_ + area.x1);
         ++at) {
      visit(values_[at], at);
    }
  }
}

void AccumulationBuffer::Clear(const AccumulationState& state) {
  ForEachValue(state.area, [&](float& sum, size_t at) { sum = state.clear_value[at % 4]; });
}

void AccumulationBuffer::Apply(GLenum operation, float value, const AccumulationState& state,
                               raster::Image& colors) {
  auto* const channels = reinterpret_cast<uint8_t*>(colors.words.data());
  ForEachValue(state.area, [&](float& sum, size_t at) {
    switch (operation) {
      case GL_LOAD: sum = value * channels[at] / 255; break;
      case GL_ACCUM: sum += value * channels[at] / 255; break;
      case GL_ADD: sum += value; break;
      case GL_MULT: sum *= value; break;
      case GL_RETURN:
        if (state.color_mask[at % 4]) channels[at] = raster::PackChannel(value * sum);
    }
  });
}

}  // namespace gltape::player::driver
