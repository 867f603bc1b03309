// The wrappers of EGL.
#define EGL_EGLEXT_PROTOTYPES
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "capture/bindings/bound_image.h"
#include "capture/bindings/level.h"
#include "capture/bindings/wrap.h"
#include "capture/window/foreign_pixels.h"

namespace gltape::capture {
namespace {

Handle Egl(void* value) { return HandleOf(System::kEgl, value); }

bool BindSurfaces(void* display, Handle draw, Handle read) {
  return GLTAPE_DRIVER(eglMakeCurrent)(display, reinterpret_cast<EGLSurface>(draw.value),
                                       reinterpret_cast<EGLSurface>(read.value),
                                       GLTAPE_DRIVER(eglGetCurrentContext)());
}

Surface Describe(EGLDisplay display, EGLSurface surface, SurfaceKind kind = SurfaceKind::kWindow) {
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
  return {Egl(surface), kind, display, measure, BindSurfaces};
}

template <typename Function, typename... Arguments>
EGLSurface CreateSurface(SurfaceKind kind, Function* create, EGLDisplay display,
                         Arguments... arguments) {
  const auto made = [=](EGLSurface surface) {
    RecordCreateDrawable(Describe(display, surface, kind));
  };
  return CallThen(made, create, display, arguments...);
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

// The driver raises the error itself, so that it lasts exactly as long as any other. EGL 1.5,
// section 3.7.1: a version that it lacks is a bad match, and an API that a config lacks a bad
// config.
EGLContext RefuseContext(EGLDisplay display, EGLConfig config, const ContextRequest& request) {
  static constexpr EGLint kNoSuchVersion[] = {EGL_CONTEXT_MAJOR_VERSION, 1,
                                              EGL_CONTEXT_MINOR_VERSION, 99, EGL_NONE};
  static constinit void* no_such_config[64] = {};
  const InsideCall inside;
  return GLTAPE_DRIVER(eglCreateContext)(display, request.embedded ? no_such_config : config,
                                         EGL_NO_CONTEXT, kNoSuchVersion);
}

// The calls that format 1 has end a frame even if they fail.
template <typename Function, typename... Arguments>
EGLBoolean SwapSurface(const Swap& swap, Function* function, Arguments... arguments) {
  EGLBoolean result = EGL_FALSE;
  RecordSwap(swap, [&] { return (result = function(arguments...)) || swap.is_in_format_1; });
  return result;
}

Swap WholeSwap(EGLSurface surface, bool is_in_format_1 = true) {
  return {CallId::kEglSwapBuffers, Egl(surface), is_in_format_1};
}

EGLBoolean WaitForClient(EGLBoolean (*wait)()) {
  EGLBoolean result = EGL_FALSE;
  RecordWait(System::kEgl, [&] { result = wait(); });
  return result;
}

}  // namespace

GLTAPE_EXPORT __eglMustCastToProperFunctionPointerType eglGetProcAddress(const char* name) {
  return WrapperFor(GLTAPE_DRIVER(eglGetProcAddress), name, __builtin_return_address(0),
                    System::kEgl);
}

GLTAPE_EXPORT EGLContext eglCreateContext(EGLDisplay display, EGLConfig config, EGLContext share,
                                          const EGLint* list) {
  const ContextRequest request = ParseEglRequest(list);
  if (IsRefused(request)) return RefuseContext(display, config, request);
  const auto made = [=](EGLContext context) {
    RecordCreateContext(display, Egl(context), Egl(share), request);
  };
  return CallThen(made, GLTAPE_DRIVER(eglCreateContext), display, config, share, list);
}

GLTAPE_EXPORT EGLBoolean eglDestroyContext(EGLDisplay display, EGLContext context) {
  return RecordThen([=] { RecordDestroyContext(Egl(context)); }, GLTAPE_DRIVER(eglDestroyContext),
                    display, context);
}

GLTAPE_EXPORT EGLBoolean eglMakeCurrent(EGLDisplay display, EGLSurface draw, EGLSurface read,
                                        EGLContext context) {
  return MakeCurrent(Egl(context), Describe(display, draw), Describe(display, read),
                     GLTAPE_DRIVER(eglMakeCurrent), display, draw, read, context);
}

GLTAPE_EXPORT EGLBoolean eglReleaseThread() {
  if (CurrentContext() == nullptr) return GLTAPE_DRIVER(eglReleaseThread)();
  return MakeCurrent(Egl(EGL_NO_CONTEXT), {}, {}, GLTAPE_DRIVER(eglReleaseThread));
}

GLTAPE_EXPORT EGLBoolean eglTerminate(EGLDisplay display) {
  const auto terminated = [=](EGLBoolean /*success*/) {
    // Under EGL_KHR_display_reference, only the last of several calls has an effect.
    if (GLTAPE_DRIVER(eglQueryString)(display, EGL_VERSION) != nullptr) return;
    GLTAPE_DRIVER(eglGetError)();
    RecordCloseDisplay(System::kEgl, display);
  };
  return CallThen(terminated, GLTAPE_DRIVER(eglTerminate), display);
}

GLTAPE_EXPORT EGLBoolean eglSwapBuffers(EGLDisplay display, EGLSurface surface) {
  return SwapSurface(WholeSwap(surface), GLTAPE_DRIVER(eglSwapBuffers), display, surface);
}

GLTAPE_EXPORT EGLBoolean eglSwapBuffersWithDamageKHR(EGLDisplay display, EGLSurface surface,
                                                     const EGLint* rectangles, EGLint count) {
  return SwapSurface(WholeSwap(surface), GLTAPE_DRIVER(eglSwapBuffersWithDamageKHR), display,
                     surface, rectangles, count);
}

GLTAPE_EXPORT EGLBoolean eglSwapBuffersWithDamageEXT(EGLDisplay display, EGLSurface surface,
                                                     const EGLint* rectangles, EGLint count) {
  return SwapSurface(WholeSwap(surface), GLTAPE_DRIVER(eglSwapBuffersWithDamageEXT), display,
                     surface, rectangles, count);
}

GLTAPE_EXPORT EGLBoolean eglSwapBuffersRegionNOK(EGLDisplay display, EGLSurface surface,
                                                 EGLint count, const EGLint* rectangles) {
  return SwapSurface(WholeSwap(surface, /*is_in_format_1=*/false),
                     GLTAPE_DRIVER(eglSwapBuffersRegionNOK), display, surface, count, rectangles);
}

GLTAPE_EXPORT EGLBoolean eglSwapBuffersRegion2NOK(EGLDisplay display, EGLSurface surface,
                                                  EGLint count, const EGLint* rectangles) {
  return SwapSurface(WholeSwap(surface, /*is_in_format_1=*/false),
                     GLTAPE_DRIVER(eglSwapBuffersRegion2NOK), display, surface, count, rectangles);
}

GLTAPE_EXPORT EGLBoolean eglPostSubBufferNV(EGLDisplay display, EGLSurface surface, EGLint x,
                                            EGLint y, EGLint width, EGLint height) {
  const Swap swap = {.id = CallId::kEglPostSubBufferNV,
                     .drawable = Egl(surface),
                     .part = Swap::Part{x, y, {width, height}}};
  return SwapSurface(swap, GLTAPE_DRIVER(eglPostSubBufferNV), display, surface, x, y, width,
                     height);
}

GLTAPE_EXPORT EGLBoolean eglWaitGL() { return WaitForClient(GLTAPE_DRIVER(eglWaitGL)); }
GLTAPE_EXPORT EGLBoolean eglWaitClient() { return WaitForClient(GLTAPE_DRIVER(eglWaitClient)); }

GLTAPE_EXPORT EGLBoolean eglWaitNative(EGLint engine) {
  return RecordThen(ExpectDrawingOfX, GLTAPE_DRIVER(eglWaitNative), engine);
}

GLTAPE_EXPORT EGLBoolean eglBindTexImage(EGLDisplay display, EGLSurface surface, EGLint buffer) {
  const auto bound = [](EGLBoolean /*success*/) {
    RecordBoundImage(GL_TEXTURE_2D, "eglBindTexImage");
  };
  return CallThen(bound, GLTAPE_DRIVER(eglBindTexImage), display, surface, buffer);
}

GLTAPE_EXPORT EGLSurface eglCreatePbufferSurface(EGLDisplay display, EGLConfig config,
                                                 const EGLint* list) {
  return CreateSurface(SurfaceKind::kPbuffer, GLTAPE_DRIVER(eglCreatePbufferSurface), display,
                       config, list);
}

GLTAPE_EXPORT EGLSurface eglCreateWindowSurface(EGLDisplay display, EGLConfig config,
                                                EGLNativeWindowType window, const EGLint* list) {
  return CreateSurface(SurfaceKind::kWindow, GLTAPE_DRIVER(eglCreateWindowSurface), display, config,
                       window, list);
}

GLTAPE_EXPORT EGLSurface eglCreatePlatformWindowSurface(EGLDisplay display, EGLConfig config,
                                                        void* window, const EGLAttrib* list) {
  return CreateSurface(SurfaceKind::kWindow, GLTAPE_DRIVER(eglCreatePlatformWindowSurface), display,
                       config, window, list);
}

GLTAPE_EXPORT EGLSurface eglCreatePlatformWindowSurfaceEXT(EGLDisplay display, EGLConfig config,
                                                           void* window, const EGLint* list) {
  return CreateSurface(SurfaceKind::kWindow, GLTAPE_DRIVER(eglCreatePlatformWindowSurfaceEXT),
                       display, config, window, list);
}

GLTAPE_EXPORT EGLSurface eglCreatePixmapSurface(EGLDisplay display, EGLConfig config,
                                                EGLNativePixmapType pixmap, const EGLint* list) {
  return CreateSurface(SurfaceKind::kPixmap, GLTAPE_DRIVER(eglCreatePixmapSurface), display, config,
                       pixmap, list);
}

GLTAPE_EXPORT EGLSurface eglCreatePlatformPixmapSurface(EGLDisplay display, EGLConfig config,
                                                        void* pixmap, const EGLAttrib* list) {
  return CreateSurface(SurfaceKind::kPixmap, GLTAPE_DRIVER(eglCreatePlatformPixmapSurface), display,
                       config, pixmap, list);
}

GLTAPE_EXPORT EGLSurface eglCreatePlatformPixmapSurfaceEXT(EGLDisplay display, EGLConfig config,
                                                           void* pixmap, const EGLint* list) {
  return CreateSurface(SurfaceKind::kPixmap, GLTAPE_DRIVER(eglCreatePlatformPixmapSurfaceEXT),
                       display, config, pixmap, list);
}

GLTAPE_EXPORT EGLSurface eglCreateStreamProducerSurfaceKHR(EGLDisplay display, EGLConfig config,
                                                           EGLStreamKHR frames,
                                                           const EGLint* list) {
  return CreateSurface(SurfaceKind::kWindow, GLTAPE_DRIVER(eglCreateStreamProducerSurfaceKHR),
                       display, config, frames, list);
}

GLTAPE_EXPORT EGLBoolean eglDestroySurface(EGLDisplay display, EGLSurface surface) {
  return RecordThen([=] { RecordDestroyDrawable(Egl(surface)); }, GLTAPE_DRIVER(eglDestroySurface),
                    display, surface);
}

}  // namespace gltape::capture
