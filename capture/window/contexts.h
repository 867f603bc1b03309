// Contexts and drawables, in the one form that the tape has for all window systems.
// The functions that record are for use inside an InsideCall.
#pragma once

#include <GL/gl.h>

#include <cstdint>
#include <functional>
#include <optional>

#include "capture/context/context.h"
#include "capture/window/surface.h"
#include "proto/call_id.h"

namespace gltape::capture {

// X may draw on a pixmap whenever OpenGL has finished with it.
struct PixmapTurn {
  bool belongs_to_x = true;
  size_t digest = 0;  // Of the pixels as OpenGL left them; 0 for black.
};

// A drawable that is on the tape.
struct Canvas {
  Handle handle;
  uint32_t number = 0;
  SurfaceKind kind{};
  Size size;
  Config config;
  PixmapTurn* turn = nullptr;  // Null unless X and OpenGL draw on the same buffer.
};

std::optional<Canvas> CurrentCanvas();
std::optional<Canvas> FindCanvas(Handle drawable);
bool IsCurrentDrawable(Handle drawable);
// Whether MakeCurrent with these would end the thread's drawing on its drawable.
bool LeavesDrawable(Handle context, Handle draw);
bool OtherThreadsHaveContexts();
// False if the program has destroyed it, or its X window or pixmap. This may cost a round trip.
bool DrawableExists(Handle drawable);

// Calls `read` while the thread's context reads from the drawable, unless that cannot be arranged
// without harm.
void WhileReadingFrom(Handle drawable, bool may_rebind, const std::function<void()>& read);

// Each follows the driver's success.
void RecordCreateContext(void* display, Handle context, Handle share,
                         const ContextRequest& request);
void RecordCreateDrawable(const Surface& surface);
// The surfaces describe drawables whose creation was not seen, such as plain X windows.
void RecordMakeCurrent(Handle context, const Surface& draw, const Surface& read);

// Each comes before the driver's call, since another thread's new object may get the same handle
// at once. What is current lives on until it is released.
void RecordDestroyContext(Handle context);
void RecordDestroyDrawable(Handle drawable);

// Ends all that was made on it, in the same way.
void RecordCloseDisplay(System system, void* display);

// Runs `record` in a context with the initial state, on the thread's drawable. Only the tape has
// that context.
void RecordInFreshContext(const std::function<void()>& record);

// In a forked child, whose tape does not yet know the context that it inherited.
void IntroduceInheritedContext();

// Drivers take up a window's new size at a frame's first draw and at glViewport, so we look then
// too. A drawable that has more to tell at its first draw also sets this.
[[gnu::tls_model("initial-exec")]] inline constinit thread_local bool frame_is_new = false;
void BeforeFirstDraw();
inline void BeforeDraw() {
  if (frame_is_new) [[unlikely]] {
    BeforeFirstDraw();
  }
}
void BeforeViewport(GLint x, GLint y, GLsizei width, GLsizei height);

// The call of `system` in the family that starts with the GLX call `first`.
inline CallId CallOf(System system, CallId first) {
  return static_cast<CallId>(static_cast<int>(first) + static_cast<int>(system));
}

}  // namespace gltape::capture
