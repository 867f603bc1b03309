// The parts of the program's vertex arrays that a draw reads.
//
// The arrays' state is asked of the driver rather than shadowed, so it is right after errors,
// glPopClientAttrib and calls that we do not know. It is asked again only after a change.
#pragma once

#include <GL/gl.h>

#include <cstddef>
#include <cstdint>

#include "common/wire.h"

namespace gltape::capture {

// An enabled array that is in no buffer object.
struct ClientArray {
  uintptr_t address = 0;
  size_t stride = 0;
  size_t element_size = 0;
};

[[gnu::tls_model("initial-exec")]] inline constinit thread_local bool arrays_changed = false;

inline void ArraysChanged() { arrays_changed = true; }
void NoteClientTexture(GLenum texture);

// glArrayElement comes where the driver answers no query, so what can lead there asks first.
void LearnArrays();
inline void BeforeBegin() {
  if (arrays_changed) [[unlikely]] {
    LearnArrays();
  }
}

// These last until the thread's next call. All but the first need an Inquiry.
wire::Regions ElementRegions(GLint index);
wire::Regions RangeRegions(const GLint* firsts, const GLsizei* counts, GLsizei draws);
wire::Regions IndexedRegions(const GLsizei* counts, GLenum type, const void* const* indices,
                             GLsizei draws);

}  // namespace gltape::capture
