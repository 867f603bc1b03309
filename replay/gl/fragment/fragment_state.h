// Fog, the per-fragment operations, masks and clear values. OpenGL 1.5, section 3.10 and chapter 4.
#pragma once

#include <GL/gl.h>
#include <GL/glext.h>

#include <array>
#include <cstdint>
#include <memory>

#include "replay/gl/names.h"
#include "replay/raster/linear.h"

namespace gltape::gl {

struct FogState {
  bool enabled = false;
  GLenum mode = GL_EXP;
  float density = 1, start = 0, end = 1;
  float index = 0;
  raster::Vec4 color{};
  GLenum coordinate_source = GL_FRAGMENT_DEPTH;
};

struct MultisampleState {
  bool enabled = true;
  bool alpha_to_coverage = false, alpha_to_one = false;
  bool coverage_enabled = false;
  float coverage_value = 1;
  bool coverage_inverted = false;
};

struct ScissorState {
  bool enabled = false;
  std::array<int, 4> box{};  // x, y, width and height.
};

struct AlphaTestState {
  bool enabled = false;
  GLenum function = GL_ALWAYS;
  float reference = 0;
};

struct StencilState {
  bool enabled = false;
  GLenum function = GL_ALWAYS;
  int reference = 0;
  GLuint value_mask = 0xff, write_mask = 0xff;
  GLenum on_fail = GL_KEEP, on_depth_fail = GL_KEEP, on_pass = GL_KEEP;
};

struct DepthState {
  bool enabled = false;
  GLenum function = GL_LESS;
  bool write_mask = true;
};

struct BlendState {
  bool enabled = false;
  GLenum source_rgb = GL_ONE, source_alpha = GL_ONE;
  GLenum target_rgb = GL_ZERO, target_alpha = GL_ZERO;
  GLenum equation_rgb = GL_FUNC_ADD, equation_alpha = GL_FUNC_ADD;
  raster::Vec4 color{};
};

struct LogicOpState {
  bool color_enabled = false, index_enabled = false;
  GLenum operation = GL_COPY;
};

struct ClearState {
  raster::Vec4 color{}, accumulation{};
  float index = 0;
  double depth = 1;
  int stencil = 0;
};

struct FragmentState {
  bool color_sum = false;
  FogState fog;
  ScissorState scissor;
  MultisampleState multisample;
  AlphaTestState alpha_test;
  StencilState stencil;
  DepthState depth;
  BlendState blend;
  bool dither = true;  // Has no effect on 8-bit channels.
  LogicOpState logic_op;
  std::array<bool, 4> color_mask = {true, true, true, true};
  GLuint index_mask = ~0u;
  ClearState clear;
};

// An occlusion query. OpenGL 1.5, section 4.1.7.
struct Query {
  GLuint name = 0;
  uint64_t samples = 0;
};

struct QueryState {
  Names<Query> names;
  std::shared_ptr<Query> active;
};

}  // namespace gltape::gl
