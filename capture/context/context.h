// What the recorder keeps of an OpenGL context.
#pragma once

#include <GL/gl.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "capture/context/api.h"
#include "common/calls/call.h"

namespace gltape::capture {

// In the order of their calls in proto/calls.txt.
enum class System { kGlx, kEgl, kOsMesa };

// An enabled array that is in no buffer object.
struct ClientArray {
  uintptr_t address = 0;
  size_t stride = 0;
  size_t element_size = 0;
};

struct ShownFeatures {
  std::string extensions;
  std::vector<std::string> each_extension;
};

// What the program asked for.
struct ContextRequest {
  int major = 1, minor = 0;
  bool core = false;             // Or forward-compatible.
  bool embedded = false;         // OpenGL ES.
  bool single_buffered = false;  // If that is known of its config.
};

// Only the thread to which it is current uses it.
struct Context {
  System system{};
  void* display = nullptr;  // Of GLX or EGL.
  ContextRequest request;
  std::optional<Api> api;
  uint32_t number = 0;  // On the tape.
  bool has_fixed_function = true;
  bool hides_features = false;
  bool executes_lists = false;  // Whether it has ever used GL_COMPILE_AND_EXECUTE.
  bool names_front = false;     // Whether it has ever given glDrawBuffer a front buffer.
  std::optional<ShownFeatures> shown;
  GLenum held_error = GL_NO_ERROR;  // Taken from the driver, and not yet by the program.
  GLenum client_textures = 1;       // How many units may have an array.
  std::vector<ClientArray> arrays;
  // Reused from call to call.
  std::vector<std::byte> scratch, pixels;
  std::vector<GLuint> indices;
  std::vector<Region> regions;
};

// The thread's binding owns it.
[[gnu::tls_model("initial-exec")]] inline constinit thread_local Context* current_context = nullptr;
inline Context* CurrentContext() { return current_context; }

// Whether the current context's `arrays` must be asked of the driver again.
[[gnu::tls_model("initial-exec")]] inline constinit thread_local bool arrays_changed = false;
inline void ArraysChanged() { arrays_changed = true; }

}  // namespace gltape::capture
