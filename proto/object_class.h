// The kinds of named object, for both the table of calls and the reference's listing of its state.
#pragma once

#include <cstdint>

namespace gltape {

// What kind of object a number names.
enum class ObjectClass : uint8_t {
  kNoObject,
  kDisplayList,
  kTexture,
  kBuffer,
  kQuery,
  kFramebuffer,
  kRenderbuffer,
};

}  // namespace gltape
