#include "replay/gl/texture/combiners.h"

#include "replay/gl/table.h"

namespace gltape::gl {
namespace {

using raster::Combiner;
using Function = Combiner::Function;

// Both are in the order of the renderer's enumerations.
constexpr GLenum kCombinerFunctions[] = {GL_REPLACE,  GL_MODULATE,    GL_ADD,      GL_ADD_SIGNED,
                                         GL_SUBTRACT, GL_INTERPOLATE, GL_DOT3_RGB, GL_DOT3_RGBA};
constexpr GLenum kCombinerSources[] = {GL_PREVIOUS, GL_PRIMARY_COLOR, GL_CONSTANT, GL_TEXTURE};

constexpr Combiner::Operand kTexel{Combiner::kTexture};
constexpr Combiner kKeepPrevious;
constexpr Combiner kTakeTexel{Function::kReplace, {kTexel}};
constexpr Combiner kMultiply{Function::kModulate, {kTexel}};
constexpr Combiner kSum{Function::kAdd, {kTexel}};
constexpr Combiner kBlendWithConstant{Function::kInterpolate,
                                      {{{Combiner::kConstant}, {}, kTexel}}};
constexpr Combiner kDecal{Function::kInterpolate, {{kTexel, {}, {Combiner::kTexture, true}}}};

// Where OpenGL leaves GL_DECAL undefined, llvmpipe keeps the colour.
Combiner ColorFunction(GLenum mode, GLenum format) {
  if (format == GL_ALPHA) return kKeepPrevious;
  switch (mode) {
    case GL_REPLACE: return kTakeTexel;
    case GL_MODULATE: return kMultiply;
    case GL_ADD: return kSum;
    case GL_BLEND: return kBlendWithConstant;
    default: return format == GL_RGBA ? kDecal : format == GL_RGB ? kTakeTexel : kKeepPrevious;
  }
}

// A missing alpha is sampled as 1, so multiplying by it keeps the previous one.
Combiner AlphaFunction(GLenum mode, GLenum format) {
  switch (mode) {
    case GL_REPLACE: return format == GL_RGB || format == GL_LUMINANCE ? kKeepPrevious : kTakeTexel;
    case GL_ADD: return format == GL_INTENSITY ? kSum : kMultiply;
    case GL_BLEND: return format == GL_INTENSITY ? kBlendWithConstant : kMultiply;
    case GL_DECAL: return kKeepPrevious;
    default: return kMultiply;
  }
}

bool IsUnscaledDot3(GLenum name) { return name == GL_DOT3_RGB_EXT || name == GL_DOT3_RGBA_EXT; }

size_t OperandCount(Function function) {
  return function == Function::kReplace ? 1 : function == Function::kInterpolate ? 3 : 2;
}

// No value if it names a unit that is not in use.
std::optional<Combiner> CombinerOf(const CombineState& state, unsigned in_use) {
  Combiner combiner{.function = *ParseCombinerFunction(state.function),
                    .scale = IsUnscaledDot3(state.function) ? 1 : state.scale};
  for (size_t i = 0; i < OperandCount(combiner.function); ++i) {
    const Combiner::Source source = *ParseCombinerSource(state.sources[i]);
    if (source >= Combiner::kUnit0 && !(in_use >> (source - Combiner::kUnit0) & 1))
      return std::nullopt;
    const GLenum operand = state.operands[i];
    combiner.operands[i] = {source, operand == GL_SRC_ALPHA || operand == GL_ONE_MINUS_SRC_ALPHA,
                            operand == GL_ONE_MINUS_SRC_COLOR || operand == GL_ONE_MINUS_SRC_ALPHA};
  }
  return combiner;
}

}  // namespace

std::optional<Function> ParseCombinerFunction(GLenum name) {
  if (IsUnscaledDot3(name)) name += GL_DOT3_RGB - GL_DOT3_RGB_EXT;
  return PlaceIn<Function>(kCombinerFunctions, name);
}

std::optional<Combiner::Source> ParseCombinerSource(GLenum name) {
  if (const GLenum unit = name - GL_TEXTURE0; unit < raster::kTextureUnits) {
    return static_cast<Combiner::Source>(Combiner::kUnit0 + unit);
  }
  return PlaceIn<Combiner::Source>(kCombinerSources, name);
}

void SetCombiners(const TextureEnvironment& environment, GLenum format, unsigned in_use,
                  raster::TextureUnit& unit) {
  if (environment.mode != GL_COMBINE) {
    unit.color = ColorFunction(environment.mode, format);
    unit.alpha = AlphaFunction(environment.mode, format);
    return;
  }
  // ARB_texture_env_crossbar: naming a unit that is off turns this one's function off.
  const std::optional<Combiner> color = CombinerOf(environment.rgb, in_use);
  const std::optional<Combiner> alpha = CombinerOf(environment.alpha, in_use);
  unit.color = color && alpha ? *color : kKeepPrevious;
  unit.alpha = color && alpha ? *alpha : kKeepPrevious;
}

}  // namespace gltape::gl
