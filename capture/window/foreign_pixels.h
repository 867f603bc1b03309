// Pixels that reach a drawable other than through OpenGL. They go on the tape as the
// GL calls that have the same effect, or else by name, which makes its replay incomplete.
// All this is for use inside an InsideCall, and does nothing on a tape that is to match format 1.
#pragma once

#include <string_view>

namespace gltape::capture {

// As a call that the table lacks.
void NameOnTape(std::string_view what);

// These three do nothing unless the thread draws on a pixmap. We compare what the driver sees,
// since some keep pixels of their own, which X never reaches.

// OpenGL has finished for now.
void LeavePixmapToX();
// The program has waited for X.
void ExpectDrawingOfX();
// Before OpenGL goes on.
void TakePixmapFromX();

}  // namespace gltape::capture
