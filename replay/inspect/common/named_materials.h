// The materials that a call names.
#pragma once

#include "common/calls/call.h"
#include "replay/gl/geometry/lighting.h"

namespace gltape::inspect {

// For glMaterial and glGetMaterial, whose face and pname choose just as glColorMaterial's do.
inline gl::AttributeSet NamedMaterials(const Call& call) {
  gl::LightingState choice;
  choice.color_material = true;
  choice.color_material_face = call.arguments[0].As<GLenum>();
  choice.color_material_mode = call.arguments[1].As<GLenum>();
  return gl::TrackedMaterials(choice);
}

}  // namespace gltape::inspect
