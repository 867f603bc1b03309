// How pixel rectangles lie in memory and change on their way. OpenGL 1.5, section 3.6.
#pragma once

#include <GL/gl.h>

#include <array>
#include <vector>

#include "proto/limits.h"
#include "replay/raster/linear.h"
#include "replay/raster/portable_math.h"

namespace gltape::gl {

inline constexpr int kMaxPixelMapSize = limits::kMaxPixelMapTable;

// For the colours that OpenGL clamps when they are set.
constexpr raster::Vec4 Clamped(raster::Vec4 color, float low = 0) {
  for (int i = 0; i < 4; ++i) color[i] = raster::Clamp(color[i], low, 1.0f);
  return color;
}

struct PixelStorage {
  bool swap_bytes = false;
  bool lsb_first = false;
  int row_length = 0, image_height = 0;
  int skip_pixels = 0, skip_rows = 0, skip_images = 0;
  int alignment = 4;
};

// What GL_PIXEL_MODE_BIT saves, but for the read buffer.
struct PixelModes {
  bool map_color = false, map_stencil = false;
  int index_shift = 0, index_offset = 0;
  raster::Vec4 scale{1, 1, 1, 1}, bias{};
  float depth_scale = 1, depth_bias = 0;
  float zoom_x = 1, zoom_y = 1;
};

struct PixelState {
  static constexpr int kMaps = GL_PIXEL_MAP_A_TO_A - GL_PIXEL_MAP_I_TO_I + 1;

  PixelState() { maps.fill({0.0f}); }

  std::vector<float>& Map(GLenum name) { return maps[name - GL_PIXEL_MAP_I_TO_I]; }
  const std::vector<float>& Map(GLenum name) const { return maps[name - GL_PIXEL_MAP_I_TO_I]; }

  PixelStorage pack, unpack;
  PixelModes modes;
  std::array<std::vector<float>, kMaps> maps;  // Never empty.
};

}  // namespace gltape::gl
