// The calls that show a picture. A frame ends at a swap or, in a program that never swaps, at
// glFlush or glFinish.
#pragma once

#include <functional>
#include <optional>

#include "capture/window/contexts.h"

namespace gltape::capture {

struct Swap {
  struct Part {
    GLint x = 0, y = 0;
    Size size;
  };

  CallId id{};
  Handle drawable;
  bool is_in_format_1 = false;
  std::optional<Part> part = {};  // For a call that shows only a rectangle.
};

// `call_driver` returns whether the swap took place.
void RecordSwap(const Swap& swap, const std::function<bool()>& call_driver);

// For glXWaitGL and its like.
void RecordWait(System system, const std::function<void()>& call_driver);

// Inside an InsideCall, before the driver's MakeCurrent, which flushes the drawable that it leaves.
void BeforeMakeCurrent(Handle context, Handle draw);

}  // namespace gltape::capture
