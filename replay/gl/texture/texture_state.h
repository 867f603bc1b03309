// The texture units. OpenGL 1.5, section 3.8.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "replay/raster/fragment_state.h"

namespace gltape::gl {

class TextureObject;

// Of those that a unit has enabled, the last one applies.
enum TextureTarget : uint8_t {
  kTexture1D,
  kTexture2D,
  kTextureRectangle,
  kTexture3D,
  kTextureCube,
  kTextureTargets
};

// GL_COMBINE's settings, for the colour or for alpha.
struct CombineState {
  GLenum function = GL_MODULATE;
  std::array<GLenum, 3> sources = {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT};
  std::array<GLenum, 3> operands = {GL_SRC_ALPHA, GL_SRC_ALPHA, GL_SRC_ALPHA};
  float scale = 1;

  friend bool operator==(const CombineState&, const CombineState&) = default;
};

struct TextureEnvironment {
  GLenum mode = GL_MODULATE;
  raster::Vec4 color{};
  CombineState rgb{.operands = {GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA}}, alpha;
  float lod_bias = 0;

  friend bool operator==(const TextureEnvironment&, const TextureEnvironment&) = default;
};

using TextureSet = std::array<std::shared_ptr<TextureObject>, kTextureTargets>;

struct TextureUnitState {
  std::array<bool, kTextureTargets> enabled{};
  TextureSet bound;  // Never null.
  TextureEnvironment environment;
  bool replaces_sprite_coordinates = false;  // GL_COORD_REPLACE.
};

struct TextureState {
  TextureState();

  TextureUnitState& active() { return units[active_unit]; }
  const TextureUnitState& active() const { return units[active_unit]; }

  int active_unit = 0;
  std::array<TextureUnitState, raster::kTextureUnits> units;
  TextureSet defaults;  // The objects named 0.
  TextureSet proxies;
  std::vector<raster::TextureUnit> in_use;  // Empty between calls: it only saves allocations.
};

}  // namespace gltape::gl
