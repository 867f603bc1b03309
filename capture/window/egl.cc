// The wrappers of EGL.
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <mutex>
#include <set>

#include "capture/process.h"
#include "capture/window/frames.h"
#include "capture/window/wrap.h"

namespace gltape::capture {
namespace {

Handle Egl(void* value) { return HandleOf(System::kEgl, value); }

// The surfaces that are no windows.
struct OffscreenSurfaces {
  std::mutex mutex;
  std::set<EGLSurface> all;
};

void SetOffscreen(EGLSurface surface, bool offscreen) {
  auto& surfaces = Lasting<OffscreenSurfaces>();
  const std::lock_guard lock(surfaces.mutex);
  if (offscreen) {
    surfaces.all.insert(surface);
  } else {
    surfaces.all.erase(surface);
  }
}

Surface Describe(EGLDisplay display, EGLSurface surface) {
  const auto measure = [=]() -> std::optional<Size> {
    Size size;
    const auto query = GLTAPE_DRIVER(eglQuerySurface);
    if (query(display, surface, EGL_WIDTH, &size.width) &&
        query(display, surface, EGL_HEIGHT, &size.height)) {
      return size;
    }
    GLTAPE_DRIVER(eglGetError)();
    return std::nullopt;
  };
  auto& surfaces = Lasting<OffscreenSurfaces>();
  const std::lock_guard lock(surfaces.mutex);
  return {Egl(surface), !surfaces.all.contains(surface), measure};
}

ContextRequest ParseEglRequest(const EGLint* list) {
  const auto value = [list](EGLint name, EGLint otherwise) {
    return Attribute(list, EGL_NONE, name, otherwise);
  };
  const int major = value(EGL_CONTEXT_MAJOR_VERSION, 1),
            minor = value(EGL_CONTEXT_MINOR_VERSION, 0);
  if (GLTAPE_DRIVER(eglQueryAPI)() != EGL_OPENGL_API) return {major, minor, false, true};
  const int profile = value(EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT);
  const bool forward_compatible =
      value(EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE, EGL_FALSE) ||
      (value(EGL_CONTEXT_FLAGS_KHR, 0) & EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE_BIT_KHR);
  return {major, minor,
          IsCore(major, minor, profile == EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT, forward_compatible)};
}

template <typename Function, typename... Damage>
EGLBoolean SwapSurface(Function* swap, EGLDisplay display, EGLSurface surface, Damage... damage) {
  EGLBoolean result = EGL_FALSE;
  RecordSwap(Egl(surface), [&] { result = swap(display, surface, damage...); });
  return result;
}

}  // namespace

GLTAPE_EXPORT __eglMustCastToProperFunctionPointerType eglGetProcAddress(const char* name) {
  return WrapperFor(GLTAPE_DRIVER(eglGetProcAddress), name, __builtin_return_address(0),
                    System::kEgl);
}

GLTAPE_EXPORT EGLContext eglCreateContext(EGLDisplay display, EGLConfig config, EGLContext share,
                                          const EGLint* list) {
  const auto made = [=](EGLContext context) {
    RecordCreateContext(Egl(context), Egl(share), ParseEglRequest(list));
  };
  return CallThen(made, GLTAPE_DRIVER(eglCreateContext), display, config, share, list);
}

GLTAPE_EXPORT EGLBoolean eglDestroyContext(EGLDisplay display, EGLContext context) {
  return DestroyContext(Egl(context), GLTAPE_DRIVER(eglDestroyContext), display, context);
}

GLTAPE_EXPORT EGLBoolean eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read,
                                        EGLContext context) {
  const auto made = [=](EGLBoolean /*success*/) {
    RecordMakeCurrent(Egl(context), Describe(display, draw), Describe(display, read));
  };
  return CallThen(made, GLTAPE_DRIVER(eglMakeCurrent), display, draw, read, context);
}

GLTAPE_EXPORT EGLBoolean eglReleaseThread() {
  const auto released = [](EGLBoolean /*success*/) {
    if (CurrentContext() != nullptr) RecordMakeCurrent(Egl(EGL_NO_CONTEXT), {}, {});
  };
  return CallThen(released, GLTAPE_DRIVER(eglReleaseThread));
}

GLTAPE_EXPORT EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface) {
  return SwapSurface(GLTAPE_DRIVER(eglSwapBuffers), display, surface);
}

GLTAPE_EXPORT EGLBoolean eglSwapBuffersWithDamageKHR(EGLDisplay display, EGLSurface surface,
                                                     const EGLint* rectangles, EGLint count) {
  return SwapSurface(GLTAPE_DRIVER(eglSwapBuffersWithDamageKHR), display, surface, rectangles,
                     count);
}

GLTAPE_EXPORT EGLBoolean eglSwapBuffersWithDamageEXT(EGLDisplay display, EGLSurface surface,
                                                     const EGLint* rectangles, EGLint count) {
  return SwapSurface(GLTAPE_DRIVER(eglSwapBuffersWithDamageEXT), display, surface, rectangles,
                     count);
}

GLTAPE_EXPORT EGLSurface eglCreatePbufferSurface(EGLDisplay display, EGLConfig config,
                                                 const EGLint* list) {
  const auto made = [](EGLSurface surface) {
    RecordDrawableGone(Egl(surface));  // eglTerminate may have freed another at this address.
    SetOffscreen(surface, true);
  };
  return CallThen(made, GLTAPE_DRIVER(eglCreatePbufferSurface), display, config, list);
}

GLTAPE_EXPORT EGLBoolean eglDestroySurface(EGLDisplay display, EGLSurface surface) {
  const auto destroyed = [=](EGLBoolean /*success*/) {
    RecordDrawableGone(Egl(surface));
    SetOffscreen(surface, false);
  };
  return CallThen(destroyed, GLTAPE_DRIVER(eglDestroySurface), display, surface);
}

}  // namespace gltape::capture
