// Generating texture coordinates: section 2.11.4.
#pragma once

#include <array>

#include "replay/gl/arguments.h"
#include "replay/gl/reply.h"
#include "replay/raster/geometry_state.h"

namespace gltape::gl {

// One texture unit's, for s, t, r and q.
struct TexGenState {
  std::array<bool, 4> enabled{};
  std::array<GLenum, 4> modes = {GL_EYE_LINEAR, GL_EYE_LINEAR, GL_EYE_LINEAR, GL_EYE_LINEAR};
  std::array<Vec4, 4> object_planes = {{{1, 0, 0, 0}, {0, 1, 0, 0}}};
  std::array<Vec4, 4> eye_planes = object_planes;
};

void TexGen(Context& gl, GLenum coord, GLenum pname, const Values& values);
void GetTexGen(Context& gl, GLenum coord, GLenum pname, Reply& reply);

// A unit's generation and matrix, for the device. A change to them dirties kTextures.
raster::TexCoordState TexCoordsOf(const Context& gl, int unit);

}  // namespace gltape::gl
