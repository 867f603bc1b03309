// What the wrappers of all window systems share.
#pragma once

#include <cstdint>
#include <type_traits>

#include "capture/loader/symbols.h"
#include "capture/outputs/frames.h"
#include "capture/transport/stream.h"
#include "capture/window/contexts.h"

namespace gltape::capture {

template <typename T>
Handle HandleOf(System system, T value) {
  if constexpr (std::is_pointer_v<T>) {
    return {system, reinterpret_cast<uintptr_t>(value)};
  } else {
    return {system, value};
  }
}

// Calls the driver and then, unless it failed (returned 0) or called itself, `record(result)`.
template <typename Record, typename Function, typename... Arguments>
auto CallThen(Record record, Function* function, Arguments... arguments) {
  const InsideCall inside;
  if constexpr (std::is_void_v<decltype(function(arguments...))>) {
    function(arguments...);
    if (!inside.nested()) record();
  } else {
    const auto result = function(arguments...);
    if (result && !inside.nested()) record(result);
    return result;
  }
}

// Records first, since another thread's new object may get the same handle at once.
template <typename Record, typename Function, typename... Arguments>
auto RecordThen(Record record, Function* function, Arguments... arguments) {
  const InsideCall inside;
  if (!inside.nested()) record();
  return function(arguments...);
}

template <typename Function, typename... Arguments>
auto MakeCurrent(Handle context, const Surface& draw, const Surface& read, Function* function,
                 Arguments... arguments) {
  const InsideCall inside;
  if (!inside.nested()) BeforeMakeCurrent(context, draw.handle);
  const auto success = function(arguments...);
  if (success && !inside.nested()) RecordMakeCurrent(context, draw, read);
  return success;
}

// The value of `name` in a list of pairs that ends with `end`.
inline int Attribute(const int* list, int end, int name, int otherwise) {
  for (; list != nullptr && list[0] != end; list += 2) {
    if (list[0] == name) otherwise = list[1];
  }
  return otherwise;
}

// Profiles count from OpenGL 3.2 on, and the forward-compatible flag from 3.0.
inline bool IsCore(int major, int minor, bool core_profile, bool forward_compatible) {
  return major >= 3 && (forward_compatible || (core_profile && (major > 3 || minor >= 2)));
}

// For the GetProcAddress functions, which `caller` called.
template <typename Function, typename Char>
Function WrapperFor(Function (*get)(const Char*), const Char* name, const void* caller,
                    System system) {
  void* found = nullptr;
  {
    const InsideCall inside;
    found = reinterpret_cast<void*>(get(name));
  }
  return reinterpret_cast<Function>(
      Substitute(reinterpret_cast<const char*>(name), found, caller, system == System::kOsMesa));
}

}  // namespace gltape::capture
