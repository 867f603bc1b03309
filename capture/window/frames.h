// The end of a frame: a buffer swap or, in a program that never swaps, glFlush or glFinish.
#pragma once

#include <functional>

#include "capture/window/contexts.h"

namespace gltape::capture {

// `swap` calls the driver.
void RecordSwap(Handle drawable, const std::function<void()>& swap);

}  // namespace gltape::capture
