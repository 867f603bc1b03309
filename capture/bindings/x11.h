// What we ask of the X server.
#pragma once

#include <X11/Xlib.h>

#include <optional>

#include "capture/loader/symbols.h"
#include "capture/window/contexts.h"

// We link no X library, so that a program without one loads none.
#define GLTAPE_X(name) XFunction<decltype(name), #name>()

namespace gltape::capture {

void* FindXFunction(const char* name);

template <typename Function, SymbolName kName>
Function* XFunction() {
  static auto* const function = reinterpret_cast<Function*>(FindXFunction(kName.text));
  return function;
}

// Has XCloseDisplay record the end of all that GLX made on this connection.
void WatchForClosing(Display* display);

// Calls the program's error handler, as the server's refusal of a GLX request would.
void RaiseGlxError(Display* display, int request, int error);

// Nothing if it no longer exists. The program's error handler does not hear of that.
std::optional<Size> MeasureXDrawable(Display* display, XID drawable);

// Records the display lists that glXUseXFont makes.
void RecordGlyphs(Display* display, Font font, int first, int count, int list_base);

}  // namespace gltape::capture
