#include "replay/gl/texture/environment.h"

#include "replay/gl/context.h"
#include "replay/gl/texture/combiners.h"

namespace gltape::gl {
namespace {

// The target that a name belongs to, if it is known at all.
GLenum EnvironmentTargetOf(GLenum pname) {
  if (pname == GL_TEXTURE_LOD_BIAS) return GL_TEXTURE_FILTER_CONTROL;
  return pname == GL_COORD_REPLACE ? GL_POINT_SPRITE : GL_TEXTURE_ENV;
}

// One of the names from GL_SRC0_RGB to GL_OPERAND2_ALPHA, which come in four rows of 8.
struct ArgumentName {
  size_t index;
  bool for_alpha, is_operand;
};

std::optional<ArgumentName> ParseArgumentName(GLenum pname) {
  const GLenum place = pname - GL_SRC0_RGB;
  if (pname < GL_SRC0_RGB || pname > GL_OPERAND2_ALPHA || place % 8 > 2) return std::nullopt;
  return ArgumentName{place % 8, place / 8 % 2 == 1, pname >= GL_OPERAND0_RGB};
}

template <typename Environment>
auto& ArgumentOf(Environment& environment, ArgumentName name) {
  auto& combine = name.for_alpha ? environment.alpha : environment.rgb;
  return (name.is_operand ? combine.operands : combine.sources)[name.index];
}

bool IsArgument(ArgumentName name, GLenum value) {
  if (!name.is_operand) return ParseCombinerSource(value).has_value();
  return value >= (name.for_alpha ? GL_SRC_ALPHA : GL_SRC_COLOR) && value <= GL_ONE_MINUS_SRC_ALPHA;
}

bool IsEnvironmentMode(GLenum mode) {
  return mode == GL_MODULATE || mode == GL_REPLACE || mode == GL_DECAL || mode == GL_BLEND ||
         mode == GL_ADD || mode == GL_COMBINE;
}

void SetCombinerFunction(Context& gl, CombineState& combine, GLenum name, bool for_alpha) {
  const std::optional<raster::Combiner::Function> function = ParseCombinerFunction(name);
  if (!function || (for_alpha && function >= raster::Combiner::Function::kDot3)) {
    return gl.Fail(GL_INVALID_ENUM);
  }
  gl.Change(combine.function, name, kTextures);
}

void SetCombinerScale(Context& gl, CombineState& combine, float scale) {
  if (scale != 1 && scale != 2 && scale != 4) return gl.Fail(GL_INVALID_VALUE);
  gl.Change(combine.scale, scale, kTextures);
}

}  // namespace

void TexEnv(Context& gl, GLenum target, GLenum pname, const Values& values) {
  if (target != EnvironmentTargetOf(pname)) return gl.Fail(GL_INVALID_ENUM);
  TextureUnitState& unit = gl.textures.active();
  TextureEnvironment& environment = unit.environment;
  const GLenum name = values.AsEnum();
  switch (pname) {
    case GL_TEXTURE_ENV_MODE:
      // EXT_texture has a number of its own for it.
      if (name == GL_REPLACE_EXT) return gl.Change(environment.mode, GL_REPLACE, kTextures);
      if (!IsEnvironmentMode(name)) return gl.Fail(GL_INVALID_ENUM);
      return gl.Change(environment.mode, name, kTextures);
    case GL_TEXTURE_ENV_COLOR:
      if (values.is_scalar()) {  // Mesa takes it, with 0 for the other components.
        return gl.FailForLack(GL_INVALID_ENUM, "glTexEnv(GL_TEXTURE_ENV_COLOR) of one value");
      }
      return gl.Change(environment.color, Clamped(values.AsColor()), kTextures);
    case GL_COMBINE_RGB: return SetCombinerFunction(gl, environment.rgb, name, false);
    case GL_COMBINE_ALPHA: return SetCombinerFunction(gl, environment.alpha, name, true);
    case GL_RGB_SCALE: return SetCombinerScale(gl, environment.rgb, values.AsFloat());
    case GL_ALPHA_SCALE: return SetCombinerScale(gl, environment.alpha, values.AsFloat());
    case GL_TEXTURE_LOD_BIAS: return gl.Change(environment.lod_bias, values.AsFloat(), kTextures);
    case GL_COORD_REPLACE:
      if (name != GL_TRUE && name != GL_FALSE) return gl.Fail(GL_INVALID_VALUE);
      return gl.Change(unit.replaces_sprite_coordinates, name == GL_TRUE, kPrimitives);
    default:
      const std::optional<ArgumentName> argument = ParseArgumentName(pname);
      if (argument && !argument->is_operand && (name == GL_ZERO || name == GL_ONE)) {
        // ATI_texture_env_combine3.
        return gl.FailForLack(GL_INVALID_ENUM,
                              name == GL_ZERO ? "glTexEnv(GL_ZERO)" : "glTexEnv(GL_ONE)");
      }
      if (!argument || !IsArgument(*argument, name)) return gl.Fail(GL_INVALID_ENUM);
      return gl.Change(ArgumentOf(environment, *argument), name, kTextures);
  }
}

void GetTexEnv(Context& gl, GLenum target, GLenum pname, Reply& reply) {
  if (target != EnvironmentTargetOf(pname) ||
      !QueryEnvironment(gl.textures.active(), pname, reply)) {
    gl.Fail(GL_INVALID_ENUM);
  }
}

bool QueryEnvironment(const TextureUnitState& unit, GLenum pname, Reply& reply) {
  const TextureEnvironment& environment = unit.environment;
  switch (pname) {
    case GL_TEXTURE_ENV_MODE: reply.PutEnum(environment.mode); break;
    case GL_TEXTURE_ENV_COLOR: reply.PutColor(environment.color); break;
    case GL_COMBINE_RGB: reply.PutEnum(environment.rgb.function); break;
    case GL_COMBINE_ALPHA: reply.PutEnum(environment.alpha.function); break;
    case GL_RGB_SCALE: reply.PutFloat(environment.rgb.scale); break;
    case GL_ALPHA_SCALE: reply.PutFloat(environment.alpha.scale); break;
    case GL_TEXTURE_LOD_BIAS: reply.PutFloat(environment.lod_bias); break;
    case GL_COORD_REPLACE: reply.PutBoolean(unit.replaces_sprite_coordinates); break;
    default:
      const std::optional<ArgumentName> argument = ParseArgumentName(pname);
      if (!argument) return false;
      reply.PutEnum(ArgumentOf(environment, *argument));
  }
  return true;
}

}  // namespace gltape::gl
