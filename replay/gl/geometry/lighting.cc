#include "replay/gl/geometry/lighting.h"

#include "replay/gl/context.h"

namespace gltape::gl {
namespace {

constexpr AttributeSet kColorTerms = Only(raster::kAmbient) | Only(raster::kDiffuse) |
                                     Only(raster::kSpecular) | Only(raster::kEmission);

// Bit n stands for raster::MaterialTerm n. Empty for a name that is not a material's.
AttributeSet ParseMaterialTerms(GLenum pname) {
  switch (pname) {
    case GL_AMBIENT: return Only(raster::kAmbient);
    case GL_DIFFUSE: return Only(raster::kDiffuse);
    case GL_AMBIENT_AND_DIFFUSE: return Only(raster::kAmbient) | Only(raster::kDiffuse);
    case GL_SPECULAR: return Only(raster::kSpecular);
    case GL_EMISSION: return Only(raster::kEmission);
    case GL_SHININESS: return Only(raster::kShininess);
    case GL_COLOR_INDEXES: return Only(raster::kIndexes);
    default: return 0;
  }
}

AttributeSet OnFaces(GLenum face, AttributeSet terms) {
  return (face != GL_BACK ? terms << raster::kFrontMaterial : 0) |
         (face != GL_FRONT ? terms << raster::kBackMaterial : 0);
}

bool InRange(float value, float low, float high) { return value >= low && value <= high; }

raster::Light* FindLight(Context& gl, GLenum name) {
  const GLenum index = name - GL_LIGHT0;
  return index < raster::kLights ? &gl.lighting.lights[index] : nullptr;
}

}  // namespace

LightingState::LightingState() {
  for (raster::Light& light : lights) light.ambient = light.diffuse = light.specular = {0, 0, 0, 1};
  lights[0].diffuse = lights[0].specular = {1, 1, 1, 1};
}

// Section 2.14.2. Legal between glBegin and glEnd. A value that follows the current colour is
// stored too, but nothing reads it before SettleTrackedMaterials has overwritten it.
void Material(Context& gl, GLenum face, GLenum pname, const Values& values) {
  const AttributeSet terms = ParseMaterialTerms(pname);
  if (!IsFace(face) || terms == 0) return gl.Fail(GL_INVALID_ENUM);
  if (values.is_scalar() && pname != GL_SHININESS) return gl.Fail(GL_INVALID_ENUM);
  if (pname == GL_SHININESS && !InRange(values.AsFloat(), 0, 128)) return gl.Fail(GL_INVALID_VALUE);
  const Vec4 value = (terms & kColorTerms) != 0 ? values.AsColor() : values.AsVector();
  ForEach(OnFaces(face, terms), [&](int attribute) { gl.assembly.Set(attribute, value); });
}

// Section 6.1.3.
void GetMaterial(Context& gl, GLenum face, GLenum pname, Reply& reply) {
  const AttributeSet terms = ParseMaterialTerms(pname);
  if (face != GL_FRONT && face != GL_BACK) return gl.Fail(GL_INVALID_ENUM);
  if (!std::has_single_bit(terms)) return gl.Fail(GL_INVALID_ENUM);
  SettleTrackedMaterials(gl);
  const Vec4 value = gl.assembly.current()[std::countr_zero(OnFaces(face, terms))];
  if ((terms & kColorTerms) != 0) return reply.PutColor(value);
  reply.PutVector(value, pname == GL_SHININESS ? 1 : 3);
}

// Section 2.14.3.
void ColorMaterial(Context& gl, GLenum face, GLenum mode) {
  if (!IsFace(face) || (ParseMaterialTerms(mode) & kColorTerms) == 0) {
    return gl.Fail(GL_INVALID_ENUM);
  }
  SettleTrackedMaterials(gl);
  gl.Change(gl.lighting.color_material_face, face, kLighting);
  gl.Change(gl.lighting.color_material_mode, mode, kLighting);
}

AttributeSet TrackedMaterials(const LightingState& lighting) {
  if (!lighting.color_material) return 0;
  return OnFaces(lighting.color_material_face, ParseMaterialTerms(lighting.color_material_mode));
}

void SettleTrackedMaterials(Context& gl) {
  const Vec4 color = gl.assembly.current()[raster::kColor];
  ForEach(TrackedMaterials(gl.lighting), [&](int attribute) { gl.assembly.Set(attribute, color); });
}

// Section 2.14.2. As in Mesa, the scalar form may name a vector, whose other values are then 0.
void Light(Context& gl, GLenum name, GLenum pname, const Values& values) {
  raster::Light* const light = FindLight(gl, name);
  if (light == nullptr) return gl.Fail(GL_INVALID_ENUM);
  const Mat4& modelview = gl.transform.modelview.top;
  const float value = values.AsFloat();
  switch (pname) {
    case GL_AMBIENT: return gl.Change(light->ambient, values.AsColor(), kLighting);
    case GL_DIFFUSE: return gl.Change(light->diffuse, values.AsColor(), kLighting);
    case GL_SPECULAR: return gl.Change(light->specular, values.AsColor(), kLighting);
    case GL_POSITION: return gl.Change(light->position, modelview * values.AsVector(), kLighting);
    case GL_SPOT_DIRECTION: {
      const Vec4 eye = modelview * values.AsVector();
      return gl.Change(light->spot_direction, {eye.x, eye.y, eye.z, 0}, kLighting);
    }
    case GL_SPOT_EXPONENT:
      if (!InRange(value, 0, 128)) return gl.Fail(GL_INVALID_VALUE);
      return gl.Change(light->spot_exponent, value, kLighting);
    case GL_SPOT_CUTOFF:
      if (!InRange(value, 0, 90) && value != 180) return gl.Fail(GL_INVALID_VALUE);
      return gl.Change(light->spot_cutoff, value, kLighting);
    case GL_CONSTANT_ATTENUATION:
    case GL_LINEAR_ATTENUATION:
    case GL_QUADRATIC_ATTENUATION:
      if (value < 0) return gl.Fail(GL_INVALID_VALUE);
      return gl.Change(light->attenuation[pname - GL_CONSTANT_ATTENUATION], value, kLighting);
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

void GetLight(Context& gl, GLenum name, GLenum pname, Reply& reply) {
  const raster::Light* const light = FindLight(gl, name);
  if (light == nullptr) return gl.Fail(GL_INVALID_ENUM);
  switch (pname) {
    case GL_AMBIENT: return reply.PutColor(light->ambient);
    case GL_DIFFUSE: return reply.PutColor(light->diffuse);
    case GL_SPECULAR: return reply.PutColor(light->specular);
    case GL_POSITION: return reply.PutVector(light->position);
    case GL_SPOT_DIRECTION: return reply.PutVector(light->spot_direction, 3);
    case GL_SPOT_EXPONENT: return reply.PutFloat(light->spot_exponent);
    case GL_SPOT_CUTOFF: return reply.PutFloat(light->spot_cutoff);
    case GL_CONSTANT_ATTENUATION:
    case GL_LINEAR_ATTENUATION:
    case GL_QUADRATIC_ATTENUATION:
      return reply.PutFloat(light->attenuation[pname - GL_CONSTANT_ATTENUATION]);
    default: return gl.Fail(GL_INVALID_ENUM);
  }
}

void LightModel(Context& gl, GLenum pname, const Values& values) {
  LightingState& state = gl.lighting;
  switch (pname) {
    case GL_LIGHT_MODEL_AMBIENT: return gl.Change(state.model_ambient, values.AsColor(), kLighting);
    case GL_LIGHT_MODEL_LOCAL_VIEWER:
      return gl.Change(state.local_viewer, values.AsBool(), kLighting);
    case GL_LIGHT_MODEL_TWO_SIDE: return gl.Change(state.two_sided, values.AsBool(), kLighting);
    case GL_LIGHT_MODEL_COLOR_CONTROL: {
      const GLenum control = values.AsEnum();
      if (control != GL_SINGLE_COLOR && control != GL_SEPARATE_SPECULAR_COLOR) break;
      return gl.Change(state.color_control, control, kLighting | kFragments);
    }
    default: break;
  }
  gl.Fail(GL_INVALID_ENUM);
}

// Section 2.14.7.
void ShadeModel(Context& gl, GLenum mode) {
  if (mode != GL_FLAT && mode != GL_SMOOTH) return gl.Fail(GL_INVALID_ENUM);
  gl.Change(gl.lighting.shade_model, mode, kPrimitives);
}

}  // namespace gltape::gl
