#include "replay/gl/geometry/tex_gen.h"

#include "replay/gl/context.h"

namespace gltape::gl {
namespace {

// Off for a mode that this coordinate cannot have.
raster::TexGen ParseTexGenMode(GLenum mode, GLenum coordinate) {
  using enum raster::TexGen;
  switch (mode) {
    case GL_OBJECT_LINEAR: return kObjectLinear;
    case GL_EYE_LINEAR: return kEyeLinear;
    case GL_SPHERE_MAP: return coordinate < 2 ? kSphere : kOff;
    case GL_REFLECTION_MAP: return coordinate < 3 ? kReflection : kOff;
    case GL_NORMAL_MAP: return coordinate < 3 ? kNormal : kOff;
    default: return kOff;
  }
}

}  // namespace

void TexGen(Context& gl, GLenum coord, GLenum pname, const Values& values) {
  const GLenum i = coord - GL_S;
  if (i >= 4) return gl.Fail(GL_INVALID_ENUM);
  TexGenState& state = gl.tex_gen[gl.textures.active_unit];
  switch (pname) {
    case GL_TEXTURE_GEN_MODE:
      if (ParseTexGenMode(values.AsEnum(), i) == raster::TexGen::kOff) break;
      return gl.Change(state.modes[i], values.AsEnum(), kTextures);
    case GL_OBJECT_PLANE: return gl.Change(state.object_planes[i], values.AsVector(), kTextures);
    case GL_EYE_PLANE:
      return gl.Change(state.eye_planes[i], ToEyePlane(gl, values.AsVector()), kTextures);
    default: break;
  }
  gl.Fail(GL_INVALID_ENUM);
}

void GetTexGen(Context& gl, GLenum coord, GLenum pname, Reply& reply) {
  const GLenum i = coord - GL_S;
  if (i >= 4) return gl.Fail(GL_INVALID_ENUM);
  const TexGenState& state = gl.tex_gen[gl.textures.active_unit];
  switch (pname) {
    case GL_TEXTURE_GEN_MODE: return reply.PutEnum(state.modes[i]);
    case GL_OBJECT_PLANE: return reply.PutVector(state.object_planes[i]);
    case GL_EYE_PLANE: return reply.PutVector(state.eye_planes[i]);
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

raster::TexCoordState TexCoordsOf(const Context& gl, int unit) {
  const TexGenState& state = gl.tex_gen[unit];
  raster::TexCoordState result{.matrix = gl.transform.texture[unit].top};
  for (GLenum i = 0; i < 4; ++i) {
    if (!state.enabled[i]) continue;
    result.generate[i] = ParseTexGenMode(state.modes[i], i);
    result.planes[i] =
        (state.modes[i] == GL_EYE_LINEAR ? state.eye_planes : state.object_planes)[i];
  }
  return result;
}

}  // namespace gltape::gl
