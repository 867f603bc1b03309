// What the table of calls says about passing each call to a driver.
#pragma once

#include <array>
#include <utility>

#include "common/calls/call.h"
#include "common/calls/image_layout.h"
#include "replay/player/driver/functions.h"

namespace gltape::player::driver {

enum class Route : uint8_t {
  kNone,          // A query, a new name, or state that is kept for the driver.
  kDirect,        // It has no pointer.
  kCounted,       // Its arguments say how much the driver reads.
  kUnpacked,      // The same, but it may read from a pixel buffer.
  kImage,         // The pixel store has a say as well.
  kPacked,        // A query that matters only if it writes to a pixel buffer.
  kArrayPointer,  // Reaches the driver with each draw.
  kArrayDraw,
  kSpecial,
};

// As in Value::bits, but a pointer is one of this process.
using Arguments = std::array<uint64_t, kMaxArguments>;

struct Entry {
  const char* symbol;  // Null for what is no GL call.
  size_t offset;       // In Functions.
  Route route;
  void (*thunk)(const std::byte* member, const Arguments& arguments);
  int64_t (*count)(const Call& call);           // Of the values behind each pointer.
  ImageDescription (*image)(const Call& call);  // For Route::kImage.
};

extern const Entry kEntries[kCallIdLimit];

inline const Entry& EntryOf(const Call& call) { return kEntries[static_cast<size_t>(call.id)]; }

// Leaves `value` as it is if the driver does not answer, as between glBegin and glEnd.
inline GLint GetInteger(const Functions& gl, GLenum pname, GLint value = 0) {
  gl.glGetIntegerv(pname, &value);
  return value;
}

inline bool IsInsideBegin(const Functions& gl) { return GetInteger(gl, GL_LIST_INDEX, -1) == -1; }

// Whether the driver has raised an error since the last time.
inline bool TakeErrors(const Functions& gl) {
  constexpr int kMostFlags = 8;
  int count = 0;
  while (count < kMostFlags && gl.glGetError() != GL_NO_ERROR) ++count;
  return count != 0;
}

// Whether the driver's buffer at `target` has these bytes.
inline bool BufferHolds(const Functions& gl, GLenum target, uint64_t offset, uint64_t size) {
  GLint answer = 0;
  gl.glGetBufferParameteriv(target, GL_BUFFER_SIZE, &answer);
  const uint64_t capacity = answer > 0 ? answer : 0;
  return offset <= capacity && size <= capacity - offset;
}

template <typename T>
T FromBits(uint64_t bits) {
  if constexpr (std::is_pointer_v<T>) {
    return reinterpret_cast<T>(bits);
  } else {
    return Value{bits, {}}.As<T>();
  }
}

template <typename Result, typename... Params>
void Apply(Result (*function)(Params...), const Arguments& arguments) {
  [&]<size_t... kIndex>(std::index_sequence<kIndex...>) {
    function(FromBits<Params>(arguments[kIndex])...);
  }
  (std::index_sequence_for<Params...>());
}

// Calls a member of Functions. Those of one type share a thunk.
template <typename Pointer>
void Thunk(const std::byte* member, const Arguments& arguments) {
  Apply(*reinterpret_cast<const Pointer*>(member), arguments);
}

}  // namespace gltape::player::driver
