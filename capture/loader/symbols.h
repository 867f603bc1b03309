// Finds the driver's functions for us, and hands the program ours.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>

#define GLTAPE_EXPORT extern "C" [[gnu::visibility("default")]]

// The function that the program would have reached without us: GLTAPE_DRIVER(glFlush)().
#define GLTAPE_DRIVER(name) ::gltape::capture::Driver<decltype(name), #name>()

namespace gltape::capture {

// The C library's own dlsym.
void* RealDlsym(void* handle, const char* name);

// Among the libraries that are loaded; null if none has it.
void* FindExported(const char* name);

// Our wrapper of that name; null if there is none.
void* FindWrapper(const char* name);

// What the code at `caller` gets when it looks up `name`, and the driver answers `function`.
void* Substitute(const char* name, void* function, const void* caller, bool from_osmesa);

// A library may keep a pointer in a variable with the very name of the GL function. The loader has
// bound that name to our wrapper, since we come first; this gives such libraries their variable
// back.
void RestoreVariables();

// Fills `slot`. If the driver lacks the function, that is said once and calls do nothing.
void* Resolve(const char* name, std::atomic<void*>& slot);

template <typename Function>
[[gnu::always_inline]] inline Function* Resolved(const char* name, std::atomic<void*>& slot) {
  void* function = slot.load(std::memory_order_relaxed);
  if (function == nullptr) [[unlikely]] {
    function = Resolve(name, slot);
  }
  return reinterpret_cast<Function*>(function);
}

template <size_t kSize>
struct SymbolName {
  constexpr SymbolName(const char (&literal)[kSize]) { std::copy_n(literal, kSize, text); }
  char text[kSize] = {};
};

template <typename Function, SymbolName kName>
Function* Driver() {
  static constinit std::atomic<void*> slot = nullptr;
  return Resolved<Function>(kName.text, slot);
}

}  // namespace gltape::capture
