// A window for the test programs. For C and C++.
#pragma once

#include <X11/Xutil.h>

static inline Window OpenXWindow(Display* display, const XVisualInfo* visual, int width,
                                 int height) {
  const Window root = DefaultRootWindow(display);
  XSetWindowAttributes attributes;
  attributes.border_pixel = 0;
  attributes.colormap = XCreateColormap(display, root, visual->visual, AllocNone);
  const Window window =
      XCreateWindow(display, root, 0, 0, width, height, 0, visual->depth, InputOutput,
                    visual->visual, CWColormap | CWBorderPixel, &attributes);
  XMapWindow(display, window);
  XSync(display, False);
  return window;
}
