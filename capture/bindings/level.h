// record --gl: the window systems offer no context beyond the level, as those of such a driver.
#pragma once

#include "capture/window/contexts.h"

namespace gltape::capture {

// Whether the level holds for the call that the thread is about to make.
bool RefusesNewerContexts();
bool IsRefused(const ContextRequest& request);

}  // namespace gltape::capture
