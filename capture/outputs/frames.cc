#include "capture/outputs/frames.h"

#include "capture/deterministic/deterministic.h"
#include "capture/gl/record.h"
#include "capture/outputs/snapshots.h"
#include "capture/process/lock.h"
#include "capture/process/process.h"
#include "capture/transport/session.h"
#include "capture/window/foreign_pixels.h"
#include "capture/window/framebuffer.h"

namespace gltape::capture {
namespace {

// How many frames other threads may end while one is in the driver, without costing it a snapshot.
constexpr uint64_t kOvertakingFrames = 64;

[[noreturn]] void EndProgram() {
  Append(CallId::kNoteStop);
  Session::Get().EndProgram();
}

// A picture must be taken before the driver's call, and its frame gets its number only after it.
bool MayWantSnapshot(uint64_t earliest_frame) {
  const std::optional<uint64_t> next = Settings().snapshots.NextFrom(earliest_frame);
  return next && (*next == earliest_frame ||
                  (*next - earliest_frame <= kOvertakingFrames && OtherThreadsHaveContexts()));
}

// One thread at a time counts its frame and puts it on the tape, so the two orders agree. None
// holds the lock in the driver, where a swap may wait for the screen or for another thread.
template <typename... Fields>
void EndFrame(std::atomic<uint64_t>& frames, const std::optional<Picture>& snapshot, CallId id,
              Fields... fields) {
  SegmentWithRoom(0);  // The call has returned, even if the program ends while we wait.
  {
    const auto lock = LockOf<struct FrameCount>();
    const bool counts = &frames == &Session::Get().swaps || Session::Get().swaps == 0;
    if (!counts) return Append(id, fields...);
    const uint64_t frame = frames++;
    if (snapshot && Settings().snapshots.Contains(frame)) AppendSnapshot(*snapshot);
    Append(id, fields...);
    if (frame + 1 == Settings().frames) EndProgram();
  }
  deterministic::EndFrame();
  frame_is_new = true;
}

// Before any call that flushes the thread's drawable.
void BeforeFlush(const std::optional<Canvas>& canvas) {
  if (!canvas) return;
  TakePixmapFromX();
  SnapshotFront(*canvas, CurrentFrame());
  LeavePixmapToX();
}

// We cannot know that a program will never swap, but one with a double-buffered window will.
bool FlushEndsFrame(const std::optional<Canvas>& canvas) {
  if (CurrentContext() == nullptr || Session::Get().swaps != 0) return false;
  return !canvas || canvas->kind != SurfaceKind::kWindow || !canvas->config.double_buffered;
}

// Format 1 takes every drawable of a context without the fixed functions for double-buffered.
std::optional<Canvas> CanvasForCounting() {
  std::optional<Canvas> canvas = CurrentCanvas();
  if (canvas && Settings().as_format_1 && !CurrentContext()->has_fixed_function) {
    canvas->config.double_buffered = true;
  }
  return canvas;
}

std::optional<Picture> ReadFlushed(const std::optional<Canvas>& canvas) {
  if (!canvas) return ReadFramebufferObject();
  return ReadDrawable(*canvas, CurrentContext()->names_front ? GL_FRONT : GL_BACK);
}

void RecordFlush(CallId id, void (*flush)()) {
  const InsideCall inside;
  if (inside.nested()) return flush();
  Attend(/*draws=*/true);
  Session& session = Session::Get();
  const std::optional<Canvas> canvas = CurrentCanvas();
  const bool ends_frame = FlushEndsFrame(CanvasForCounting());
  // Also where we count a frame: a later swap would make this flush a mere output.
  BeforeFlush(canvas);
  const std::optional<Picture> snapshot =
      ends_frame && MayWantSnapshot(session.flushes) ? ReadFlushed(canvas) : std::nullopt;
  AppendStarted(id);
  flush();
  if (ends_frame) return EndFrame(session.flushes, snapshot, id);
  Append(id);
  if (session.swaps == 0) frame_is_new = true;  // It may be drawing to the front buffer.
}

template <typename... Fields>
void SwapAndEndFrame(const Canvas& canvas, const std::function<bool()>& call_driver, CallId id,
                     Fields... fields) {
  std::atomic<uint64_t>& swaps = Session::Get().swaps;
  if (canvas.config.double_buffered) SnapshotFront(canvas, swaps);
  const std::optional<Picture> snapshot =
      MayWantSnapshot(swaps) ? ReadDrawable(canvas, GL_BACK) : std::nullopt;
  LeavePixmapToX();
  AppendStarted(id, canvas.number, fields...);
  if (call_driver()) return EndFrame(swaps, snapshot, id, canvas.number, fields...);
  SegmentWithRoom(0);  // Takes the started call back.
}

}  // namespace

void RecordSwap(const Swap& swap, const std::function<bool()>& call_driver) {
  const bool is_recorded = !IsInsideCall() && (swap.is_in_format_1 || !Settings().as_format_1);
  if (!is_recorded) {
    call_driver();
    return;
  }
  BeforeDraw();
  const InsideCall inside;
  Attend(/*draws=*/true);
  const std::optional<Canvas> canvas = FindCanvas(swap.drawable);
  if (!canvas) {
    call_driver();  // Nothing was ever drawn to it.
  } else if (const std::optional<Swap::Part>& part = swap.part) {
    SwapAndEndFrame(*canvas, call_driver, swap.id, part->x, part->y, part->size.width,
                    part->size.height);
  } else {
    SwapAndEndFrame(*canvas, call_driver, swap.id);
  }
}

void RecordWait(System system, const std::function<void()>& call_driver) {
  const Context* const context = CurrentContext();
  if (IsInsideCall() || Settings().as_format_1 || context == nullptr || context->system != system) {
    return call_driver();
  }
  const InsideCall inside;
  Attend(/*draws=*/false);
  BeforeFlush(CurrentCanvas());
  const CallId id = CallOf(system, CallId::kGlXWaitGL);
  AppendStarted(id);
  call_driver();
  Append(id);
}

void BeforeMakeCurrent(Handle context, Handle draw) {
  if (!LeavesDrawable(context, draw)) return;
  Attend(/*draws=*/false);
  BeforeFlush(CurrentCanvas());
}

GLTAPE_EXPORT void glFlush() { RecordFlush(CallId::kGlFlush, GLTAPE_DRIVER(glFlush)); }
GLTAPE_EXPORT void glFinish() { RecordFlush(CallId::kGlFinish, GLTAPE_DRIVER(glFinish)); }

}  // namespace gltape::capture
