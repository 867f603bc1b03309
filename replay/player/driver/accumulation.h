// The accumulation buffer, which EGL does not offer. OpenGL 1.5, section 4.2.4.
#pragma once

#include <vector>

#include "replay/player/driver/functions.h"
#include "replay/raster/image.h"

namespace gltape::player::driver {

// What of the program's context bears on it.
struct AccumulationState {
  AccumulationState(const Functions& gl, int width, int height);

  raster::Rect area;  // The drawable, or the part of it in the scissor box.
  GLboolean color_mask[4] = {};
  GLfloat clear_value[4] = {};
};

class AccumulationBuffer {
 public:
  AccumulationBuffer(int width, int height) : width_(width), values_(size_t{4} * width * height) {}

  void Clear(const AccumulationState& state);
  // `colors` are the drawable's. GL_RETURN changes them.
  void Apply(GLenum operation, float value, const AccumulationState& state, raster::Image& colors);

 private:
  template <typename Visit>
  void ForEachValue(const raster::Rect& area, Visit visit);

  int width_;
  std::vector<float> values_;
};

}  // namespace gltape::player::driver
