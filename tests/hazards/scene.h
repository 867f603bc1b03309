// What the test programs draw, and how they save the driver's own picture of it. For C and C++.
// Include an OpenGL header first. A program that looks its functions up defines GL(name).
#pragma once

#include <stdio.h>
#include <stdlib.h>

#ifndef GL
#define GL(name) name
#endif

enum { kWidth = 64, kHeight = 48, kFrames = 3 };

// A lit square that moves with the frame, under a blended bar that needs OpenGL 1.4.
static inline void DrawScene(int frame) {
  const GLfloat diffuse[] = {0.9F, 0.2F * (frame % 5), 0.1F, 1};
  const GLfloat left = -0.75F + 0.25F * (frame % 4);
  GL(glClearColor)(0, 0.2F, 0.4F, 1);
  GL(glClear)(GL_COLOR_BUFFER_BIT);
  GL(glEnable)(GL_LIGHTING);
  GL(glEnable)(GL_LIGHT0);
  GL(glMaterialfv)(GL_FRONT, GL_DIFFUSE, diffuse);
  GL(glRectf)(left, -0.5F, left + 0.5F, 0.5F);
  GL(glDisable)(GL_LIGHTING);
  GL(glEnable)(GL_BLEND);
  GL(glBlendFuncSeparate)(GL_ONE, GL_ONE, GL_ONE, GL_ZERO);
  GL(glColor3f)(0, 0.5F, 0);
  GL(glRectf)(-1, -0.25F, 1, 0.25F);
  GL(glDisable)(GL_BLEND);
}

// With HAZARD_FRAMES=FOLDER, writes FOLDER/0.rgba, 1.rgba and so on: a line with the size, then the
// pixels, bottom row first.
static inline void SaveFrame(int width, int height) {
  static int saved = 0;
  const char* const folder = getenv("HAZARD_FRAMES");
  if (!folder) return;
  static GLubyte pixels[4 * 256 * 256];
  GL(glReadPixels)(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
  char path[4096];
  snprintf(path, sizeof path, "%s/%d.rgba", folder, saved++);
  FILE* const file = fopen(path, "wb");
  fprintf(file, "%d %d\n", width, height);
  fwrite(pixels, 4 * width, height, file);
  fclose(file);
}
