// Preloaded after the recorder, this gives the driver the swaps that llvmpipe lacks.
#define _GNU_SOURCE
#include <EGL/egl.h>
#include <GL/glx.h>
#include <dlfcn.h>
#include <string.h>

int64_t glXSwapBuffersMscOML(Display* display, GLXDrawable drawable, int64_t target,
                             int64_t divisor, int64_t remainder) {
  if (target < 0 || divisor < 0 || remainder < 0) return -1;
  glXSwapBuffers(display, drawable);
  return 1;
}

// The arguments that follow these two do not matter here.
static EGLBoolean SwapAll(EGLDisplay display, EGLSurface surface) {
  return eglSwapBuffers(display, surface);
}

__eglMustCastToProperFunctionPointerType eglGetProcAddress(const char* name) {
  if (strcmp(name, "eglPostSubBufferNV") == 0 || strcmp(name, "eglSwapBuffersRegionNOK") == 0) {
    return (__eglMustCastToProperFunctionPointerType)SwapAll;
  }
  return ((__typeof__(&eglGetProcAddress))dlsym(RTLD_NEXT, "eglGetProcAddress"))(name);
}
