// What the calls of GLX, EGL and WGL mean for a tape.
#pragma once

#include <string_view>

#include "replay/import/trace_call.h"
#include "replay/import/window_system.h"

namespace gltape::apitrace {

bool IsWindowCall(std::string_view name);

// Returns false if the call changes what is drawn in a way that a tape cannot hold.
using WindowHandler = bool (*)(WindowSystem& windows, const TraceCall& call);

// Null for the many that have no bearing on pixels, which the recorder leaves out too.
WindowHandler FindWindowHandler(std::string_view name);

}  // namespace gltape::apitrace
