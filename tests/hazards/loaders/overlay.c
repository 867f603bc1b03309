// A second preloaded library, like a frame counter. It finds the driver in both usual ways.
#define _GNU_SOURCE
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdio.h>

static __typeof__(&glClear) next_clear;

__attribute__((constructor)) static void FindClear(void) {
  next_clear = dlsym(dlopen("libGL.so.1", RTLD_LAZY), "glClear");
}

void glClear(GLbitfield mask) {
  puts("overlay saw glClear");
  next_clear(mask);
}

void glXSwapBuffers(Display* display, GLXDrawable drawable) {
  puts("overlay saw a swap");
  ((__typeof__(&glXSwapBuffers))dlsym(RTLD_NEXT, "glXSwapBuffers"))(display, drawable);
}
