#include "replay/gl/state/queries.h"

#include "proto/features.h"
#include "replay/gl/state/variables.h"

namespace gltape::gl {
namespace {

// Raises the error if there is no such switch.
const Variable* FindSwitch(Context& gl, GLenum capability) {
  const Variable* const variable = FindVariable(capability);
  if (variable != nullptr && variable->use == Variable::Use::kSwitch) return variable;
  return gl.Fail(GL_INVALID_ENUM, nullptr);
}

bool& SwitchOf(Context& gl, const Variable& variable) {
  return *static_cast<bool*>(variable.locate(gl, SelectedUnit(gl, variable)).data);
}

void SetSwitch(Context& gl, GLenum capability, bool on) {
  const Variable* const variable = FindSwitch(gl, capability);
  if (variable == nullptr) return;
  if (capability == GL_COLOR_MATERIAL) SettleTrackedMaterials(gl);
  gl.Change(SwitchOf(gl, *variable), on, variable->traits.dirty);
}

const char* FindString(GLenum name) {
  switch (name) {
    case GL_VENDOR: return "gltape";
    case GL_RENDERER: return "gltape reference renderer";
    case GL_VERSION: return features::kVersion;
    case GL_EXTENSIONS: return features::kExtensions;
    default: return nullptr;
  }
}

}  // namespace

void Enable(Context& gl, GLenum capability) { SetSwitch(gl, capability, true); }

void Disable(Context& gl, GLenum capability) { SetSwitch(gl, capability, false); }

GLboolean IsEnabled(Context& gl, GLenum capability) {
  const Variable* const variable = FindSwitch(gl, capability);
  return variable != nullptr && SwitchOf(gl, *variable) ? GL_TRUE : GL_FALSE;
}

void Get(Context& gl, GLenum pname, Reply& reply) {
  const Variable* const variable = FindVariable(pname);
  if (variable == nullptr) return gl.Fail(GL_INVALID_ENUM);
  Read(gl, *variable, SelectedUnit(gl, *variable), reply);
}

const GLubyte* GetString(Context& gl, GLenum name) {
  const char* const text = FindString(name);
  if (text == nullptr) gl.Fail(GL_INVALID_ENUM);
  return reinterpret_cast<const GLubyte*>(text);
}

GLenum GetError(Context& gl) { return std::exchange(gl.error, GL_NO_ERROR); }

// A hint is a variable that GL_HINT_BIT saves.
void Hint(Context& gl, GLenum target, GLenum mode) {
  const Variable* const variable = FindVariable(target);
  if (variable == nullptr || variable->traits.groups != GL_HINT_BIT)
    return gl.Fail(GL_INVALID_ENUM);
  if (mode < GL_DONT_CARE || mode > GL_NICEST) return gl.Fail(GL_INVALID_ENUM);
  *static_cast<GLenum*>(variable->locate(gl, 0).data) = mode;
}

// Whatever reads pixels waits for them, so nothing can tell that the device is still at work.
void Flush(Context& gl) { gl.device(); }

void Finish(Context& gl) { Flush(gl); }

}  // namespace gltape::gl
