#include "capture/window/frames.h"

#include <unistd.h>

#include <cstdio>

#include "capture/deterministic/deterministic.h"
#include "capture/gl/record.h"
#include "capture/process.h"
#include "capture/transport/session.h"
#include "capture/window/framebuffer.h"

namespace gltape::capture {
namespace {

// Without the program's exit handlers: they would run in the middle of its swap, and may draw.
[[noreturn]] void EndProgram() {
  Session::Get().FinishTape();
  std::fflush(nullptr);
  _exit(0);
}

void SnapshotIfWanted(uint64_t frame) {
  if (!Settings().snapshots.Contains(frame)) return;
  if (const std::optional<Canvas> canvas = CurrentCanvas()) RecordSnapshot(*canvas);
}

void EndFrame(uint64_t frame) {
  if (frame + 1 == Settings().frames) EndProgram();
  deterministic::EndFrame();
  frame_is_new = true;
}

// We cannot know that a program will never swap, but one with a double-buffered window will.
bool FlushEndsFrame() {
  if (CurrentContext() == nullptr || Session::Get().swaps != 0) return false;
  const std::optional<Canvas> canvas = CurrentCanvas();
  return !canvas || !canvas->is_window || !canvas->double_buffered;
}

void RecordFlush(CallId id, void (*flush)()) {
  const InsideCall inside;
  if (inside.nested()) return flush();
  Attend(/*draws=*/true);
  const bool ends_frame = FlushEndsFrame();
  if (ends_frame) SnapshotIfWanted(Session::Get().flushes);
  AppendStarted(id);
  flush();
  Append(id);
  if (ends_frame) {
    EndFrame(Session::Get().flushes++);
  } else if (Session::Get().swaps == 0) {
    frame_is_new = true;  // It may be drawing to the front buffer.
  }
}

}  // namespace

void RecordSwap(Handle drawable, const std::function<void()>& swap) {
  BeforeDraw();
  const InsideCall inside;
  if (inside.nested()) return swap();
  Attend(/*draws=*/true);
  const uint32_t number = DrawableNumber(drawable);
  if (number == 0) return swap();  // Nothing was ever drawn to it.
  if (IsCurrentDrawable(drawable)) SnapshotIfWanted(Session::Get().swaps);
  const CallId id = CallOf(drawable.system, CallId::kGlXSwapBuffers);
  AppendStarted(id, number);
  swap();
  Append(id, number);
  EndFrame(Session::Get().swaps++);
}

GLTAPE_EXPORT void glFlush() { RecordFlush(CallId::kGlFlush, GLTAPE_DRIVER(glFlush)); }
GLTAPE_EXPORT void glFinish() { RecordFlush(CallId::kGlFinish, GLTAPE_DRIVER(glFinish)); }

}  // namespace gltape::capture
