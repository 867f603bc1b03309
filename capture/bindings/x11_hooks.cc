// The two things that need Xlib's internals: raising an error, and hearing of a closing display.
#include <set>

#include "capture/bindings/x11.h"
#include "capture/process/lock.h"
#include "capture/process/process.h"
#include "capture/transport/stream.h"

// Last, because it defines min and max.
#include <X11/Xlibint.h>

namespace gltape::capture {
namespace {

struct WatchedDisplays : std::set<Display*> {};

int OnClose(Display* display, XExtCodes* /*codes*/) {
  const InsideCall inside;
  RecordCloseDisplay(System::kGlx, display);
  const auto lock = LockOf<WatchedDisplays>();
  Lasting<WatchedDisplays>().erase(display);
  return 0;
}

}  // namespace

void WatchForClosing(Display* display) {
  {
    const auto lock = LockOf<WatchedDisplays>();
    if (!Lasting<WatchedDisplays>().insert(display).second) return;
  }
  if (const XExtCodes* const codes = GLTAPE_X(XAddExtension)(display)) {
    GLTAPE_X(XESetCloseDisplay)(display, codes->extension, OnClose);
  }
}

void RaiseGlxError(Display* display, int request, int error) {
  int opcode = 0, first_event = 0, first_error = 0;
  GLTAPE_X(XQueryExtension)(display, "GLX", &opcode, &first_event, &first_error);
  LockDisplay(display);
  xError report = {};
  report.type = X_Error;
  report.errorCode = first_error + error;
  report.sequenceNumber = display->request;
  report.majorCode = opcode;
  report.minorCode = request;
  GLTAPE_X(_XError)(display, &report);
  UnlockDisplay(display);
}

}  // namespace gltape::capture
