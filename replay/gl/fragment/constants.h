// OpenGL's names for the renderer's fragment operations. An unknown name has no value.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <optional>

#include "replay/gl/table.h"
#include "replay/raster/fragment_state.h"

namespace gltape::gl {

inline constexpr GLenum kFogModes[] = {GL_NONE, GL_LINEAR, GL_EXP, GL_EXP2};
constexpr auto ParseFogMode(GLenum name) { return PlaceIn<raster::Fog::Mode>(kFogModes, name); }

inline constexpr GLenum kStencilOps[] = {GL_KEEP, GL_ZERO,   GL_REPLACE,   GL_INCR,
                                         GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP};
constexpr auto ParseStencilOp(GLenum name) {
  return PlaceIn<raster::StencilTest::Op>(kStencilOps, name);
}

// clang-format off
inline constexpr GLenum kBlendFactors[] = {
    GL_ZERO,           GL_ONE,
    GL_SRC_COLOR,      GL_ONE_MINUS_SRC_COLOR,
    GL_SRC_ALPHA,      GL_ONE_MINUS_SRC_ALPHA,
    GL_DST_COLOR,      GL_ONE_MINUS_DST_COLOR,
    GL_DST_ALPHA,      GL_ONE_MINUS_DST_ALPHA,
    GL_CONSTANT_COLOR, GL_ONE_MINUS_CONSTANT_COLOR,
    GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA,
    GL_SRC_ALPHA_SATURATE};
// clang-format on
constexpr auto ParseBlendFactor(GLenum name) {
  return PlaceIn<raster::Blend::Factor>(kBlendFactors, name);
}

inline constexpr GLenum kBlendEquations[] = {GL_FUNC_ADD, GL_FUNC_SUBTRACT,
                                             GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX};
constexpr auto ParseBlendEquation(GLenum name) {
  return PlaceIn<raster::Blend::Equation>(kBlendEquations, name);
}

}  // namespace gltape::gl
