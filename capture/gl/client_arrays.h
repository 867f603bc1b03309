// The parts of the program's vertex arrays that a draw reads.
//
// The arrays' state is asked of the driver rather than shadowed, so it is right after errors,
// glPopClientAttrib and calls that we do not know. It is asked again only after a change.
#pragma once

#include <GL/gl.h>

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "capture/context/context.h"
#include "common/tape/wire.h"

namespace gltape::capture {

void NoteClientTexture(GLenum texture);

// glArrayElement comes where the driver answers no query, so what can lead there asks first.
void LearnArrays();
inline void BeforeBegin() {
  if (arrays_changed) [[unlikely]] {
    LearnArrays();
  }
}

// EXT_vertex_array switches the arrays with glEnable and glDisable, which can go into a list.
inline constinit std::atomic<bool> lists_switch_arrays = false;
void NoteArraySwitch();
inline void BeforeSwitch(GLenum capability) {
  if ((capability >= GL_VERTEX_ARRAY && capability <= GL_EDGE_FLAG_ARRAY) ||
      capability == GL_FOG_COORD_ARRAY || capability == GL_SECONDARY_COLOR_ARRAY) [[unlikely]] {
    NoteArraySwitch();
  }
}
inline void BeforeCallList() {
  BeforeBegin();
  if (lists_switch_arrays.load(std::memory_order_relaxed)) ArraysChanged();
}

// These last until the thread's next call. All but the first need a QueryScope.
wire::Regions ElementRegions(GLint index);
wire::Regions RangeRegions(const GLint* firsts, const GLsizei* counts, GLsizei draws);
wire::Regions IndexedRegions(const GLsizei* counts, GLenum type, const void* const* indices,
                             GLsizei draws);

}  // namespace gltape::capture
