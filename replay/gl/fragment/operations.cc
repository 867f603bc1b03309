#include "replay/gl/fragment/operations.h"

#include "replay/gl/comparison.h"
#include "replay/gl/context.h"
#include "replay/gl/fragment/constants.h"

namespace gltape::gl {

void Fog(Context& gl, GLenum pname, const Values& values) {
  FogState& fog = gl.fragment.fog;
  const GLenum name = values.AsEnum();
  switch (pname) {
    case GL_FOG_MODE:
      if (name == GL_NONE || !ParseFogMode(name)) return gl.Fail(GL_INVALID_ENUM);
      return gl.Change(fog.mode, name, kFragments);
    case GL_FOG_DENSITY:
      if (values.AsFloat() < 0) return gl.Fail(GL_INVALID_VALUE);
      return gl.Change(fog.density, values.AsFloat(), kFragments);
    case GL_FOG_START: return gl.Change(fog.start, values.AsFloat(), kFragments);
    case GL_FOG_END: return gl.Change(fog.end, values.AsFloat(), kFragments);
    case GL_FOG_INDEX: return gl.Change(fog.index, values.AsFloat(), kFragments);
    case GL_FOG_COLOR:
      // Mesa takes it, with 0 for the other components.
      if (values.is_scalar())
        return gl.FailForLack(GL_INVALID_ENUM, "glFog(GL_FOG_COLOR) of one value");
      return gl.Change(fog.color, Clamped(values.AsColor()), kFragments);
    case GL_FOG_COORD_SRC:
      if (name != GL_FOG_COORD && name != GL_FRAGMENT_DEPTH) return gl.Fail(GL_INVALID_ENUM);
      return gl.Change(fog.coordinate_source, name, kVertices);
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

void Scissor(Context& gl, GLint x, GLint y, GLsizei width, GLsizei height) {
  if (width < 0 || height < 0) return gl.Fail(GL_INVALID_VALUE);
  gl.Change(gl.fragment.scissor.box, {x, y, width, height}, kFragments);
}

void SampleCoverage(Context& gl, float value, GLboolean invert) {
  MultisampleState& multisample = gl.fragment.multisample;
  gl.Change(multisample.coverage_value, raster::Clamp(value, 0.0f, 1.0f), kFragments);
  gl.Change(multisample.coverage_inverted, invert != 0, kFragments);
}

void AlphaFunc(Context& gl, GLenum function, float reference) {
  if (!ParseCompare(function)) return gl.Fail(GL_INVALID_ENUM);
  gl.Change(gl.fragment.alpha_test.function, function, kFragments);
  gl.Change(gl.fragment.alpha_test.reference, raster::Clamp(reference, 0.0f, 1.0f), kFragments);
}

void StencilFunc(Context& gl, GLenum function, GLint reference, GLuint mask) {
  if (!ParseCompare(function)) return gl.Fail(GL_INVALID_ENUM);
  StencilState& stencil = gl.fragment.stencil;
  gl.Change(stencil.function, function, kFragments);
  gl.Change(stencil.reference, reference, kFragments);
  gl.Change(stencil.value_mask, mask, kFragments);
}

void StencilOp(Context& gl, GLenum on_fail, GLenum on_depth_fail, GLenum on_pass) {
  for (const GLenum operation : {on_fail, on_depth_fail, on_pass}) {
    if (!ParseStencilOp(operation)) return gl.Fail(GL_INVALID_ENUM);
  }
  StencilState& stencil = gl.fragment.stencil;
  gl.Change(stencil.on_fail, on_fail, kFragments);
  gl.Change(stencil.on_depth_fail, on_depth_fail, kFragments);
  gl.Change(stencil.on_pass, on_pass, kFragments);
}

void DepthFunc(Context& gl, GLenum function) {
  if (!ParseCompare(function)) return gl.Fail(GL_INVALID_ENUM);
  gl.Change(gl.fragment.depth.function, function, kFragments);
}

void BlendFunc(Context& gl, GLenum source, GLenum target) {
  BlendFuncSeparate(gl, source, target, source, target);
}

// As later versions and llvmpipe do, this allows GL_SRC_ALPHA_SATURATE for the target too.
void BlendFuncSeparate(Context& gl, GLenum source_rgb, GLenum target_rgb, GLenum source_alpha,
                       GLenum target_alpha) {
  for (const GLenum factor : {source_rgb, target_rgb, source_alpha, target_alpha}) {
    if (!ParseBlendFactor(factor)) return gl.Fail(GL_INVALID_ENUM);
  }
  BlendState& blend = gl.fragment.blend;
  gl.Change(blend.source_rgb, source_rgb, kFragments);
  gl.Change(blend.target_rgb, target_rgb, kFragments);
  gl.Change(blend.source_alpha, source_alpha, kFragments);
  gl.Change(blend.target_alpha, target_alpha, kFragments);
}

void BlendEquation(Context& gl, GLenum equation) { BlendEquationSeparate(gl, equation, equation); }

void BlendEquationSeparate(Context& gl, GLenum rgb, GLenum alpha) {
  if (!ParseBlendEquation(rgb) || !ParseBlendEquation(alpha)) return gl.Fail(GL_INVALID_ENUM);
  gl.Change(gl.fragment.blend.equation_rgb, rgb, kFragments);
  gl.Change(gl.fragment.blend.equation_alpha, alpha, kFragments);
}

void BlendColor(Context& gl, float red, float green, float blue, float alpha) {
  gl.Change(gl.fragment.blend.color, Clamped({red, green, blue, alpha}), kFragments);
}

void LogicOp(Context& gl, GLenum operation) {
  if (operation < GL_CLEAR || operation > GL_SET) return gl.Fail(GL_INVALID_ENUM);
  gl.Change(gl.fragment.logic_op.operation, operation, kFragments);
}

}  // namespace gltape::gl
