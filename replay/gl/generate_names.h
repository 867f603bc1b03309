// What all the glGen* calls do.
#pragma once

#include "replay/gl/context.h"

namespace gltape::gl {

// Makes room in the budget for `count` more names, which is not negative.
template <typename Object>
bool ReserveNames(Context& gl, Names<Object>& names, GLsizei count) {
  constexpr uint64_t kBytesPerName = 256, kWorkPerName = 100;
  return gl.Spend(count * kWorkPerName) &&
         gl.Reserve(names.reservation(), (names.size() + count) * kBytesPerName);
}

template <typename Object>
void GenerateNames(Context& gl, Names<Object>& names, GLsizei count, Reply& reply) {
  if (count < 0) return gl.Fail(GL_INVALID_VALUE);
  if (ReserveNames(gl, names, count)) names.Generate(count, gl.client.names, reply);
}

}  // namespace gltape::gl
