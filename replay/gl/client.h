// The program's side of a call, beyond its arguments.
#pragma once

#include <span>

#include "replay/gl/arguments.h"

namespace gltape::gl {

// For a draw: a stretch of client arrays or indices, at its address in the program. For
// glUnmapBuffer: what the program wrote, at its offset in the buffer.
struct Region {
  Address address = 0;
  Bytes memory;
};

// A player sets the spans before a call that needs them, and empties them after it.
struct Client {
  // The `size` bytes at `address`, or null unless all of them may be read.
  const std::byte* Find(Address address, uint64_t size) const;

  bool is_live = false;  // Addresses are this process's pointers.
  std::span<const Region> regions;
  // The names that the driver gave for this glGen* call; for glGenLists, the first of them.
  std::span<const GLuint> names;
};

}  // namespace gltape::gl
