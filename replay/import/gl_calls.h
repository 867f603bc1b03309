// Puts OpenGL calls on the tape. Most need only the table of calls. The others hand memory over,
// or show something of the drawable.
#pragma once

#include "replay/import/arguments.h"
#include "replay/import/mapped_buffers.h"
#include "replay/import/window_system.h"

namespace gltape::apitrace {

// Each function returns false if the call cannot go on the tape.
class GlCalls {
 public:
  GlCalls(TapeOutput& tape, WindowSystem& windows, MemoryBudget& budget)
      : tape_(tape), windows_(windows), mapped_(budget) {}

  bool Add(const CallInfo& info, const TraceCall& traced);

  bool Memcpy(const TraceCall& traced);
  // Under apitrace a program sees all of the driver's OpenGL, and then prefers this to glMapBuffer.
  bool MapBufferRange(const TraceCall& traced);

 private:
  bool HandOverMemory(Context& context, Call& call, const TraceCall& traced);
  void WatchDrawable(Context& context, Drawable* drawable, const Call& call,
                     const TraceCall& traced);

  TapeOutput& tape_;
  WindowSystem& windows_;
  ArgumentConverter arguments_;
  MappedBuffers mapped_;
};

}  // namespace gltape::apitrace
