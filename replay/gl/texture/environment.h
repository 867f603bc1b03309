// Setting and asking for a unit's texture environment: section 3.8.13.
#pragma once

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"
#include "replay/gl/texture/texture_state.h"

namespace gltape::gl {

void TexEnv(Context& gl, GLenum target, GLenum pname, const Values& values);
void GetTexEnv(Context& gl, GLenum target, GLenum pname, Reply& reply);

// Answers for a name of any of the three targets. False for an unknown one.
bool QueryEnvironment(const TextureUnitState& unit, GLenum pname, Reply& reply);

}  // namespace gltape::gl
