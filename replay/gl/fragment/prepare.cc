#include "replay/gl/fragment/prepare.h"

#include <algorithm>

#include "replay/gl/comparison.h"
#include "replay/gl/context.h"
#include "replay/gl/fragment/constants.h"
#include "replay/gl/framebuffer/target.h"
#include "replay/gl/texture/internal_format.h"
#include "replay/gl/texture/units.h"

namespace gltape::gl {
namespace {

raster::Fog FogOf(const FogState& fog, bool color_index_mode) {
  return {*ParseFogMode(fog.mode), fog.start, fog.end, fog.density,
          color_index_mode ? Vec4{fog.index, 0, 0, 0} : fog.color};
}

raster::Coverage CoverageOf(const MultisampleState& multisample) {
  raster::Coverage coverage{multisample.alpha_to_coverage, multisample.alpha_to_one};
  if (multisample.coverage_enabled) {
    const int covered = (1 << raster::Truncate(multisample.coverage_value * raster::kSamples)) - 1;
    coverage.sample_mask &= multisample.coverage_inverted ? ~covered : covered;
  }
  return coverage;
}

raster::StencilTest StencilTestOf(const StencilState& stencil) {
  return {.enabled = true,
          .compare = *ParseCompare(stencil.function),
          .reference = static_cast<uint8_t>(std::clamp(stencil.reference, 0, 255)),
          .mask = static_cast<uint8_t>(stencil.value_mask),
          .write_mask = static_cast<uint8_t>(stencil.write_mask),
          .on_fail = *ParseStencilOp(stencil.on_fail),
          .on_depth_fail = *ParseStencilOp(stencil.on_depth_fail),
          .on_pass = *ParseStencilOp(stencil.on_pass)};
}

raster::Blend BlendOf(const BlendState& blend, const InternalFormat& target) {
  const auto factor = [&target](GLenum name) {
    // An intensity is its own alpha, and is kept in red.
    if (target.base == GL_INTENSITY && name == GL_DST_ALPHA) name = GL_DST_COLOR;
    if (target.base == GL_INTENSITY && name == GL_ONE_MINUS_DST_ALPHA)
      name = GL_ONE_MINUS_DST_COLOR;
    return *ParseBlendFactor(name);
  };
  return {
      {factor(blend.source_rgb), factor(blend.target_rgb), *ParseBlendEquation(blend.equation_rgb)},
      {factor(blend.source_alpha), factor(blend.target_alpha),
       *ParseBlendEquation(blend.equation_alpha)},
      blend.color};
}

// A test whose buffer is absent is off, and so is whatever means nothing to a colour index.
raster::FragmentState FragmentStateOf(const Context& gl) {
  const FragmentState& state = gl.fragment;
  const FramebufferTraits& target = gl.framebuffers.target;
  const bool rgba = !gl.color_index_mode;
  raster::FragmentState result;
  result.scissor = Scissored(gl, target.area);
  result.adds_secondary_color =
      rgba && (gl.lighting.enabled ? gl.lighting.color_control == GL_SEPARATE_SPECULAR_COLOR
                                   : state.color_sum);
  if (state.fog.enabled) result.fog = FogOf(state.fog, gl.color_index_mode);
  if (state.multisample.enabled && target.samples > 0)
    result.coverage = CoverageOf(state.multisample);
  if (state.alpha_test.enabled && rgba) {
    result.alpha_test = {*ParseCompare(state.alpha_test.function), state.alpha_test.reference};
  }
  if (state.stencil.enabled && target.has_stencil) result.stencil = StencilTestOf(state.stencil);
  if (state.depth.enabled && target.has_depth) {
    result.depth = {*ParseCompare(state.depth.function), state.depth.write_mask};
  }
  if (rgba ? state.logic_op.color_enabled : state.logic_op.index_enabled) {
    result.logic_op = state.logic_op.operation - GL_CLEAR;
  } else if (state.blend.enabled && rgba && target.color_format) {
    result.blend = BlendOf(state.blend, *target.color_format);
  }
  result.color_mask = ColorWriteMask(gl, target);
  return result;
}

}  // namespace

// Textures come first, since fetching one that was drawn on dirties the target. One that is sampled
// while it is the target keeps the texels that it had when the textures were last sent.
bool PrepareFragments(Context& gl) {
  raster::Device& device = gl.device();
  if (gl.dirty & kTextures) SendTextures(gl);
  if (!PrepareTarget(gl)) return false;
  if (gl.dirty & kFragments) device.SetFragmentState(FragmentStateOf(gl));
  gl.dirty &= ~(kTextures | kFragments);
  return true;
}

}  // namespace gltape::gl
