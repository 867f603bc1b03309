// OpenGL's names for the comparisons that the fragment tests and depth textures make.
#pragma once

#include <GL/gl.h>

#include <optional>

#include "replay/raster/fragment_state.h"

namespace gltape::gl {

constexpr std::optional<raster::Compare> ParseCompare(GLenum name) {
  if (name < GL_NEVER || name > GL_ALWAYS) return std::nullopt;
  return static_cast<raster::Compare>(name - GL_NEVER);
}

}  // namespace gltape::gl
