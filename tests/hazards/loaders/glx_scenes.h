// The same calls through GLX, however a program finds its functions.
#pragma once

#include <GL/glx.h>

#include "tests/hazards/scene.h"
#include "tests/hazards/x_window.h"

static inline void DrawGlxScenes(void) {
  Display* const display = XOpenDisplay(NULL);
  XVisualInfo* const visual =
      GL(glXChooseVisual)(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, None});
  const Window window = OpenXWindow(display, visual, kWidth, kHeight);
  GL(glXMakeCurrent)(display, window, GL(glXCreateContext)(display, visual, NULL, True));
  for (int frame = 0; frame < kFrames; ++frame) {
    DrawScene(frame);
    SaveFrame(kWidth, kHeight);
    GL(glXSwapBuffers)(display, window);
  }
}
