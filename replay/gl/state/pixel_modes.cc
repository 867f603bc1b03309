#include "replay/gl/state/pixel_modes.h"

#include <bit>

#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

// Both glPixelStore and glPixelTransfer take the names that glGet does.
void AssignMode(const Slot& slot, const Values& values) {
  if (slot.type == Slot::Type::kBool) *static_cast<bool*>(slot.data) = values.AsBool();
  if (slot.type == Slot::Type::kInt) *static_cast<GLint*>(slot.data) = values.AsInt();
  if (slot.type == Slot::Type::kFloat) *static_cast<float*>(slot.data) = values.AsFloat();
}

}  // namespace

void PixelStore(Context& gl, GLenum pname, const Values& values) {
  const Variable* variable = FindVariable(pname);
  if (!variable || !variable->locate ||
      variable->traits.client_groups != GL_CLIENT_PIXEL_STORE_BIT) {
    return gl.Fail(GL_INVALID_ENUM);
  }
  const GLint value = values.AsInt();
  if (variable->kind == Kind::kInteger && value < 0) return gl.Fail(GL_INVALID_VALUE);
  if (pname == GL_PACK_ALIGNMENT || pname == GL_UNPACK_ALIGNMENT) {
    if (value > 8 || !std::has_single_bit<unsigned>(value)) return gl.Fail(GL_INVALID_VALUE);
  }
  AssignMode(variable->locate(gl, 0), values);
}

void PixelTransfer(Context& gl, GLenum pname, const Values& values) {
  const bool known = pname >= GL_MAP_COLOR && pname <= GL_DEPTH_BIAS;
  if (!known || pname == GL_ZOOM_X || pname == GL_ZOOM_Y) return gl.Fail(GL_INVALID_ENUM);
  AssignMode(FindVariable(pname)->locate(gl, 0), values);
}

}  // namespace gltape::gl
