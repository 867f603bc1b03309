// Materials, lights and the lighting model: section 2.14.
#pragma once

#include <array>

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"
#include "replay/raster/geometry_state.h"

namespace gltape::gl {

// Materials are among the current attributes, in Assembly.
struct LightingState {
  LightingState();

  bool enabled = false;
  std::array<raster::Light, raster::kLights> lights;
  std::array<bool, raster::kLights> light_enabled{};
  Vec4 model_ambient{0.2f, 0.2f, 0.2f, 1};
  bool local_viewer = false;
  bool two_sided = false;
  GLenum color_control = GL_SINGLE_COLOR;
  GLenum shade_model = GL_SMOOTH;
  bool color_material = false;
  GLenum color_material_face = GL_FRONT_AND_BACK;
  GLenum color_material_mode = GL_AMBIENT_AND_DIFFUSE;
};

void Material(Context& gl, GLenum face, GLenum pname, const Values& values);
void GetMaterial(Context& gl, GLenum face, GLenum pname, Reply& reply);
void ColorMaterial(Context& gl, GLenum face, GLenum mode);
void Light(Context& gl, GLenum name, GLenum pname, const Values& values);
void GetLight(Context& gl, GLenum name, GLenum pname, Reply& reply);
void LightModel(Context& gl, GLenum pname, const Values& values);
void ShadeModel(Context& gl, GLenum mode);

// The material attributes that follow the current colour. Their stored values lag behind it, since
// the device substitutes the colour itself, so that glColor stays a single store.
raster::AttributeSet TrackedMaterials(const LightingState& lighting);
// Brings them up to date: before they are read, and before the set changes.
void SettleTrackedMaterials(Context& gl);

}  // namespace gltape::gl
