// Drawables, as their window systems and the driver describe them.
#pragma once

#include <GL/gl.h>

#include <compare>
#include <cstdint>
#include <functional>
#include <optional>

#include "capture/context/context.h"

namespace gltape::capture {

// What a window system calls a context or a drawable. A value of 0 is none.
struct Handle {
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison.
  auto operator<=>(const Handle&) const = default;
  System system{};
  uintptr_t value = 0;
  size_t server = 0;  // Two X servers give out the same ids.
};

struct Size {
  bool operator==(const Size&) const = default;
  GLsizei width = 0, height = 0;
};

// Only windows change size by themselves, and are shown by swapping.
enum class SurfaceKind { kWindow, kPixmap, kPbuffer };

struct Surface {
  Handle handle;
  SurfaceKind kind = SurfaceKind::kWindow;
  void* display = nullptr;  // Of GLX or EGL.
  // Nothing once it no longer exists.
  std::function<std::optional<Size>()> measure = {};
  // Gives the thread's context other drawables of this display, unrecorded.
  bool (*bind)(void* display, Handle draw, Handle read) = nullptr;
};

struct Config {
  bool operator==(const Config&) const = default;
  GLint red_bits = 8, green_bits = 8, blue_bits = 8, alpha_bits = 8, index_bits = 0;
  GLint depth_bits = 24, stencil_bits = 8, accum_bits = 0, samples = 0;
  bool double_buffered = true;
  const char* lacked = nullptr;  // What its colours are, if the reference has none like them.
};

}  // namespace gltape::capture
