// The wrappers of GLX.
#include <GL/glx.h>

#include <string_view>

#include "capture/bindings/bound_image.h"
#include "capture/bindings/level.h"
#include "capture/bindings/wrap.h"
#include "capture/bindings/x11.h"
#include "capture/process/process.h"
#include "capture/window/foreign_pixels.h"

namespace gltape::capture {
namespace {

// From GL/glxproto.h, which clashes with glx.h.
constexpr int kCreateContextAttribsRequest = 34, kBadFbConfig = 9, kBadProfile = 13;

Handle Glx(GLXContext context) { return HandleOf(System::kGlx, context); }

Handle Glx(Display* display, GLXDrawable drawable) {
  if (display == nullptr || Settings().as_format_1) return {System::kGlx, drawable};
  return {System::kGlx, drawable, std::hash<std::string_view>()(DisplayString(display))};
}

bool BindDrawables(void* display, Handle draw, Handle read) {
  return GLTAPE_DRIVER(glXMakeContextCurrent)(static_cast<Display*>(display), draw.value,
                                              read.value, GLTAPE_DRIVER(glXGetCurrentContext)());
}

// `target` is the X window or pixmap that it draws on.
Surface Describe(Display* display, GLXDrawable drawable, SurfaceKind kind, XID target) {
  return {Glx(display, drawable), kind, display, [=] { return MeasureXDrawable(display, target); },
          BindDrawables};
}

auto ContextMade(Display* display, GLXContext share, const ContextRequest& request = {}) {
  return [=](GLXContext context) {
    WatchForClosing(display);
    RecordCreateContext(display, Glx(context), Glx(share), request);
  };
}

auto DrawableMade(Display* display, SurfaceKind kind, XID target) {
  return [=](GLXDrawable drawable) {
    WatchForClosing(display);
    RecordCreateDrawable(Describe(display, drawable, kind, target));
  };
}

GLsizei QueryDrawable(Display* display, GLXDrawable drawable, int name) {
  unsigned value = 0;
  GLTAPE_DRIVER(glXQueryDrawable)(display, drawable, name, &value);
  return static_cast<GLsizei>(value);
}

auto PbufferMade(Display* display, Size wanted, const int* list) {
  return [=](GLXPbuffer pbuffer) {
    Size size = wanted;
    if (Attribute(list, None, GLX_LARGEST_PBUFFER, False)) {
      size = {QueryDrawable(display, pbuffer, GLX_WIDTH),
              QueryDrawable(display, pbuffer, GLX_HEIGHT)};
    }
    WatchForClosing(display);
    RecordCreateDrawable({Glx(display, pbuffer), SurfaceKind::kPbuffer, display,
                          [=] { return size; }, BindDrawables});
  };
}

template <typename Function>
void DestroyDrawable(Function* destroy, Display* display, GLXDrawable drawable) {
  RecordThen([=] { RecordDestroyDrawable(Glx(display, drawable)); }, destroy, display, drawable);
}

// A drawable that GLX did not make is a plain X window.
template <typename Function, typename... Drawables>
Bool MakeGlxCurrent(Function* function, Display* display, GLXContext context, Drawables... ids) {
  const GLXDrawable both[] = {ids...}, draw = both[0], read = both[sizeof...(ids) - 1];
  if (display != nullptr && context != nullptr) WatchForClosing(display);
  return MakeCurrent(Glx(context), Describe(display, draw, SurfaceKind::kWindow, draw),
                     Describe(display, read, SurfaceKind::kWindow, read), function, display, ids...,
                     context);
}

bool IsSingleBuffered(Display* display, GLXFBConfig config) {
  int double_buffered = True;
  if (config != nullptr)
    GLTAPE_DRIVER(glXGetFBConfigAttrib)(display, config, GLX_DOUBLEBUFFER, &double_buffered);
  return !double_buffered;
}

ContextRequest ParseGlxRequest(const int* list) {
  const int major = Attribute(list, None, GLX_CONTEXT_MAJOR_VERSION_ARB, 1);
  const int minor = Attribute(list, None, GLX_CONTEXT_MINOR_VERSION_ARB, 0);
  const int flags = Attribute(list, None, GLX_CONTEXT_FLAGS_ARB, 0);
  const int profile =
      Attribute(list, None, GLX_CONTEXT_PROFILE_MASK_ARB, GLX_CONTEXT_CORE_PROFILE_BIT_ARB);
  return {major, minor,
          IsCore(major, minor, profile == GLX_CONTEXT_CORE_PROFILE_BIT_ARB,
                 (flags & GLX_CONTEXT_FORWARD_COMPATIBLE_BIT_ARB) != 0),
          profile == GLX_CONTEXT_ES_PROFILE_BIT_EXT};
}

}  // namespace

GLTAPE_EXPORT __GLXextFuncPtr glXGetProcAddress(const GLubyte* name) {
  return WrapperFor(GLTAPE_DRIVER(glXGetProcAddress), name, __builtin_return_address(0),
                    System::kGlx);
}

GLTAPE_EXPORT __GLXextFuncPtr glXGetProcAddressARB(const GLubyte* name) {
  return WrapperFor(GLTAPE_DRIVER(glXGetProcAddressARB), name, __builtin_return_address(0),
                    System::kGlx);
}

GLTAPE_EXPORT GLXContext glXCreateContext(Display* display, XVisualInfo* visual, GLXContext share,
                                          Bool direct) {
  return CallThen(ContextMade(display, share), GLTAPE_DRIVER(glXCreateContext), display, visual,
                  share, direct);
}

GLTAPE_EXPORT GLXContext glXCreateNewContext(Display* display, GLXFBConfig config, int type,
                                             GLXContext share, Bool direct) {
  return CallThen(ContextMade(display, share), GLTAPE_DRIVER(glXCreateNewContext), display, config,
                  type, share, direct);
}

GLTAPE_EXPORT GLXContext glXCreateContextWithConfigSGIX(Display* display, GLXFBConfigSGIX config,
                                                        int type, GLXContext share, Bool direct) {
  return CallThen(ContextMade(display, share), GLTAPE_DRIVER(glXCreateContextWithConfigSGIX),
                  display, config, type, share, direct);
}

GLTAPE_EXPORT GLXContext glXCreateContextAttribsARB(Display* display, GLXFBConfig config,
                                                    GLXContext share, Bool direct,
                                                    const int* list) {
  ContextRequest request = ParseGlxRequest(list);
  if (IsRefused(request)) {
    // As GLX_ARB_create_context and GLX_ARB_create_context_profile say.
    RaiseGlxError(display, kCreateContextAttribsRequest,
                  request.embedded ? kBadProfile : kBadFbConfig);
    return nullptr;
  }
  request.single_buffered = request.embedded && IsSingleBuffered(display, config);
  return CallThen(ContextMade(display, share, request), GLTAPE_DRIVER(glXCreateContextAttribsARB),
                  display, config, share, direct, list);
}

GLTAPE_EXPORT void glXDestroyContext(Display* display, GLXContext context) {
  RecordThen([=] { RecordDestroyContext(Glx(context)); }, GLTAPE_DRIVER(glXDestroyContext), display,
             context);
}

GLTAPE_EXPORT Bool glXMakeCurrent(Display* display, GLXDrawable drawable, GLXContext context) {
  return MakeGlxCurrent(GLTAPE_DRIVER(glXMakeCurrent), display, context, drawable);
}

GLTAPE_EXPORT Bool glXMakeContextCurrent(Display* display, GLXDrawable draw, GLXDrawable read,
                                         GLXContext context) {
  return MakeGlxCurrent(GLTAPE_DRIVER(glXMakeContextCurrent), display, context, draw, read);
}

GLTAPE_EXPORT Bool glXMakeCurrentReadSGI(Display* display, GLXDrawable draw, GLXDrawable read,
                                         GLXContext context) {
  return MakeGlxCurrent(GLTAPE_DRIVER(glXMakeCurrentReadSGI), display, context, draw, read);
}

GLTAPE_EXPORT void glXSwapBuffers(Display* display, GLXDrawable drawable) {
  RecordSwap({CallId::kGlXSwapBuffers, Glx(display, drawable), /*is_in_format_1=*/true}, [=] {
    GLTAPE_DRIVER(glXSwapBuffers)(display, drawable);
    return true;
  });
}

GLTAPE_EXPORT int64_t glXSwapBuffersMscOML(Display* display, GLXDrawable drawable, int64_t target,
                                           int64_t divisor, int64_t remainder) {
  int64_t result = -1;
  RecordSwap({CallId::kGlXSwapBuffersMscOML, Glx(display, drawable)}, [&] {
    result = GLTAPE_DRIVER(glXSwapBuffersMscOML)(display, drawable, target, divisor, remainder);
    return result >= 0;
  });
  return result;
}

GLTAPE_EXPORT void glXCopySubBufferMESA(Display* display, GLXDrawable drawable, int x, int y,
                                        int width, int height) {
  const Swap swap = {.id = CallId::kGlXCopySubBufferMESA,
                     .drawable = Glx(display, drawable),
                     .part = Swap::Part{x, y, {width, height}}};
  RecordSwap(swap, [=] {
    GLTAPE_DRIVER(glXCopySubBufferMESA)(display, drawable, x, y, width, height);
    return true;
  });
}

GLTAPE_EXPORT void glXWaitGL() { RecordWait(System::kGlx, GLTAPE_DRIVER(glXWaitGL)); }
GLTAPE_EXPORT void glXWaitX() { RecordThen(ExpectDrawingOfX, GLTAPE_DRIVER(glXWaitX)); }

GLTAPE_EXPORT void glXBindTexImageEXT(Display* display, GLXDrawable drawable, int buffer,
                                      const int* list) {
  const auto bound = [=] {
    const bool is_rectangle =
        QueryDrawable(display, drawable, GLX_TEXTURE_TARGET_EXT) == GLX_TEXTURE_RECTANGLE_EXT;
    RecordBoundImage(is_rectangle ? GL_TEXTURE_RECTANGLE : GL_TEXTURE_2D, "glXBindTexImageEXT");
  };
  CallThen(bound, GLTAPE_DRIVER(glXBindTexImageEXT), display, drawable, buffer, list);
}

GLTAPE_EXPORT GLXWindow glXCreateWindow(Display* display, GLXFBConfig config, Window window,
                                        const int* list) {
  return CallThen(DrawableMade(display, SurfaceKind::kWindow, window),
                  GLTAPE_DRIVER(glXCreateWindow), display, config, window, list);
}

GLTAPE_EXPORT GLXPbuffer glXCreatePbuffer(Display* display, GLXFBConfig config, const int* list) {
  const Size size = {Attribute(list, None, GLX_PBUFFER_WIDTH, 0),
                     Attribute(list, None, GLX_PBUFFER_HEIGHT, 0)};
  return CallThen(PbufferMade(display, size, list), GLTAPE_DRIVER(glXCreatePbuffer), display,
                  config, list);
}

GLTAPE_EXPORT GLXPbufferSGIX glXCreateGLXPbufferSGIX(Display* display, GLXFBConfigSGIX config,
                                                     unsigned width, unsigned height, int* list) {
  const Size size = {static_cast<GLsizei>(width), static_cast<GLsizei>(height)};
  return CallThen(PbufferMade(display, size, list), GLTAPE_DRIVER(glXCreateGLXPbufferSGIX), display,
                  config, width, height, list);
}

GLTAPE_EXPORT GLXPixmap glXCreatePixmap(Display* display, GLXFBConfig config, Pixmap pixmap,
                                        const int* list) {
  return CallThen(DrawableMade(display, SurfaceKind::kPixmap, pixmap),
                  GLTAPE_DRIVER(glXCreatePixmap), display, config, pixmap, list);
}

GLTAPE_EXPORT GLXPixmap glXCreateGLXPixmap(Display* display, XVisualInfo* visual, Pixmap pixmap) {
  return CallThen(DrawableMade(display, SurfaceKind::kPixmap, pixmap),
                  GLTAPE_DRIVER(glXCreateGLXPixmap), display, visual, pixmap);
}

GLTAPE_EXPORT GLXPixmap glXCreateGLXPixmapWithConfigSGIX(Display* display, GLXFBConfigSGIX config,
                                                         Pixmap pixmap) {
  return CallThen(DrawableMade(display, SurfaceKind::kPixmap, pixmap),
                  GLTAPE_DRIVER(glXCreateGLXPixmapWithConfigSGIX), display, config, pixmap);
}

GLTAPE_EXPORT void glXDestroyWindow(Display* display, GLXWindow window) {
  DestroyDrawable(GLTAPE_DRIVER(glXDestroyWindow), display, window);
}

GLTAPE_EXPORT void glXDestroyPbuffer(Display* display, GLXPbuffer pbuffer) {
  DestroyDrawable(GLTAPE_DRIVER(glXDestroyPbuffer), display, pbuffer);
}

GLTAPE_EXPORT void glXDestroyGLXPbufferSGIX(Display* display, GLXPbufferSGIX pbuffer) {
  DestroyDrawable(GLTAPE_DRIVER(glXDestroyGLXPbufferSGIX), display, pbuffer);
}

GLTAPE_EXPORT void glXDestroyPixmap(Display* display, GLXPixmap pixmap) {
  DestroyDrawable(GLTAPE_DRIVER(glXDestroyPixmap), display, pixmap);
}

GLTAPE_EXPORT void glXDestroyGLXPixmap(Display* display, GLXPixmap pixmap) {
  DestroyDrawable(GLTAPE_DRIVER(glXDestroyGLXPixmap), display, pixmap);
}

GLTAPE_EXPORT void glXUseXFont(Font font, int first, int count, int list) {
  const auto record = [=] {
    Display* const display = GLTAPE_DRIVER(glXGetCurrentDisplay)();
    if (display != nullptr) RecordGlyphs(display, font, first, count, list);
  };
  CallThen(record, GLTAPE_DRIVER(glXUseXFont), font, first, count, list);
}

}  // namespace gltape::capture
