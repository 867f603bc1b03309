// What we ask of the X server.
#pragma once

#include <X11/Xlib.h>

#include <optional>

#include "capture/window/contexts.h"

namespace gltape::capture {

// Nothing if it no longer exists. The program's error handler does not hear of that.
std::optional<Size> MeasureXDrawable(Display* display, XID drawable);

// Records the display lists that glXUseXFont makes.
void RecordGlyphs(Display* display, Font font, int first, int count, int list_base);

}  // namespace gltape::capture
