// Draws through EGL with desktop OpenGL: to a window that grows, or with an argument to a pbuffer.
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>

#include "tests/hazards/scene.h"
#include "tests/hazards/x_window.h"

static EGLConfig Start(EGLDisplay display, EGLint surface_type) {
  const EGLint wanted[] = {EGL_RENDERABLE_TYPE,
                           EGL_OPENGL_BIT,
                           EGL_SURFACE_TYPE,
                           surface_type,
                           EGL_RED_SIZE,
                           8,
                           EGL_NONE};
  EGLConfig configs[256];
  EGLint count = 0, red = 0, chosen = -1;
  eglInitialize(display, NULL, NULL);
  eglBindAPI(EGL_OPENGL_API);
  eglChooseConfig(display, wanted, configs, 256, &count);
  // Deeper ones come first.
  while (red != 8 && ++chosen < count)
    eglGetConfigAttrib(display, configs[chosen], EGL_RED_SIZE, &red);
  return configs[chosen];
}

static void MakeCurrent(EGLDisplay display, EGLConfig config, EGLSurface surface) {
  eglMakeCurrent(display, surface, surface,
                 eglCreateContext(display, config, EGL_NO_CONTEXT, NULL));
}

static void DrawToPbuffer(void) {
  EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
  EGLConfig config = Start(display, EGL_PBUFFER_BIT);
  const EGLint size[] = {EGL_WIDTH, kWidth, EGL_HEIGHT, kHeight, EGL_NONE};
  MakeCurrent(display, config, eglCreatePbufferSurface(display, config, size));
  for (int frame = 0; frame < kFrames; ++frame) {
    DrawScene(frame);
    SaveFrame(kWidth, kHeight);
    glFinish();
  }
  eglTerminate(display);
}

static void DrawToWindow(void) {
  Display* const x = XOpenDisplay(NULL);
  EGLDisplay display = eglGetDisplay(x);
  EGLConfig config = Start(display, EGL_WINDOW_BIT);
  XVisualInfo visual;
  XMatchVisualInfo(x, 0, 24, TrueColor, &visual);
  const Window window = OpenXWindow(x, &visual, kWidth, kHeight);
  EGLSurface surface = eglCreateWindowSurface(display, config, window, NULL);
  MakeCurrent(display, config, surface);
  for (int frame = 0; frame < kFrames; ++frame) {
    const int width = kWidth + 16 * frame;
    XResizeWindow(x, window, width, kHeight);
    XSync(x, False);
    glViewport(0, 0, width, kHeight);
    DrawScene(frame);
    SaveFrame(width, kHeight);
    eglSwapBuffers(display, surface);
  }
}

int main(int argc, char** argv) {
  (void)argv;
  (argc > 1 ? DrawToPbuffer : DrawToWindow)();
  printf("EGL error %#x\n", eglGetError());
  return 0;
}
