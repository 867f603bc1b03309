// Contexts and drawables, in the one form that the tape has for all window systems.
// The functions that record are for use inside an InsideCall.
#pragma once

#include <GL/gl.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "capture/gl/client_arrays.h"
#include "capture/gl/features.h"

namespace gltape::capture {

// In the order of their calls in proto/calls.txt.
enum class System { kGlx, kEgl, kOsMesa };

// What a window system calls a context or a drawable. A value of 0 is none.
struct Handle {
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Handle&) const = default;
  System system{};
  uintptr_t value = 0;
};

// What the program asked for.
struct ContextRequest {
  int major = 1, minor = 0;
  bool core = false;      // Or forward-compatible.
  bool embedded = false;  // OpenGL ES.
};

// Only the thread to which it is current uses it.
struct Context {
  System system{};
  uint32_t number = 0;  // On the tape.
  bool has_fixed_function = true;
  bool hides_features = false;
  bool executes_lists = false;  // Whether it has ever used GL_COMPILE_AND_EXECUTE.
  std::optional<ShownFeatures> shown;
  GLenum held_error = GL_NO_ERROR;  // Taken from the driver, and not yet by the program.
  GLenum client_textures = 1;       // How many units may have an array.
  std::vector<ClientArray> arrays;
  // Reused from call to call.
  std::vector<std::byte> scratch;
  std::vector<GLuint> indices;
  std::vector<Region> regions;
};

struct Size {
  bool operator==(const Size&) const = default;
  GLsizei width = 0, height = 0;
};

// A drawable, as its window system describes it when it is made current.
struct Surface {
  Handle handle;
  bool is_window = false;  // Only windows change size, and are shown by swapping.
  std::function<std::optional<Size>()> measure;
};

// What the frames of the thread's drawable are like.
struct Canvas {
  Size size;
  bool double_buffered = false;
  bool is_window = false;
};

Context* CurrentContext();
std::optional<Canvas> CurrentCanvas();
bool IsCurrentDrawable(Handle drawable);

// Each follows the driver's success.
void RecordCreateContext(Handle context, Handle share, const ContextRequest& request);
void RecordDestroyContext(Handle context);
void RecordMakeCurrent(Handle context, const Surface& draw, const Surface& read);
void RecordDrawableGone(Handle drawable);

// 0 if it has never been current.
uint32_t DrawableNumber(Handle drawable);

// In a forked child, whose tape does not yet know the context that it inherited.
void IntroduceInheritedContext();

// Drivers take up a window's new size at a frame's first draw and at glViewport, so we look then
// too, and at no other time: the program may have closed its display.
[[gnu::tls_model("initial-exec")]] inline constinit thread_local bool frame_is_new = false;
void MeasureWindows();
inline void BeforeDraw() {
  if (frame_is_new) [[unlikely]] {
    MeasureWindows();
  }
}
void BeforeViewport(GLint x, GLint y, GLsizei width, GLsizei height);

// The call of `system` in the family that starts with the GLX call `first`.
inline CallId CallOf(System system, CallId first) {
  return static_cast<CallId>(static_cast<int>(first) + static_cast<int>(system));
}

}  // namespace gltape::capture
