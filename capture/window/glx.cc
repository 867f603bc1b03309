// The wrappers of GLX.
#include <GL/glx.h>

#include <map>
#include <mutex>

#include "capture/process.h"
#include "capture/window/frames.h"
#include "capture/window/wrap.h"
#include "capture/window/x11.h"

namespace gltape::capture {
namespace {

template <typename T>
Handle Glx(T value) {
  return HandleOf(System::kGlx, value);
}

// The drawables that GLX made. Any other is a plain X window.
class GlxDrawables {
 public:
  void Add(const Surface& surface) {
    const std::lock_guard lock(mutex_);
    surfaces_[surface.handle] = surface;
  }

  void Remove(GLXDrawable drawable) {
    RecordDrawableGone(Glx(drawable));
    const std::lock_guard lock(mutex_);
    surfaces_.erase(Glx(drawable));
  }

  Surface Find(Display* display, GLXDrawable drawable) {
    const std::lock_guard lock(mutex_);
    const auto found = surfaces_.find(Glx(drawable));
    return found != surfaces_.end() ? found->second : OnWindow(display, drawable, drawable);
  }

  static Surface OnWindow(Display* display, GLXDrawable drawable, Window window) {
    return {Glx(drawable), true, [=] { return MeasureXDrawable(display, window); }};
  }

 private:
  std::mutex mutex_;
  std::map<Handle, Surface> surfaces_;
};

auto ContextMade(GLXContext share, const ContextRequest& request = {}) {
  return [=](GLXContext context) { RecordCreateContext(Glx(context), Glx(share), request); };
}

auto MadeCurrent(Display* display, GLXDrawable draw, GLXDrawable read, GLXContext context) {
  return [=](Bool /*success*/) {
    auto& drawables = Lasting<GlxDrawables>();
    RecordMakeCurrent(Glx(context), drawables.Find(display, draw), drawables.Find(display, read));
  };
}

auto OffscreenMade(std::optional<Size> size) {
  return [=](GLXDrawable drawable) {
    Lasting<GlxDrawables>().Add({Glx(drawable), false, [=] { return size; }});
  };
}

auto Destroyed(GLXDrawable drawable) {
  return [=] { Lasting<GlxDrawables>().Remove(drawable); };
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
  return CallThen(ContextMade(share), GLTAPE_DRIVER(glXCreateContext), display, visual, share,
                  direct);
}

GLTAPE_EXPORT GLXContext glXCreateNewContext(Display* display, GLXFBConfig config, int type,
                                             GLXContext share, Bool direct) {
  return CallThen(ContextMade(share), GLTAPE_DRIVER(glXCreateNewContext), display, config, type,
                  share, direct);
}

GLTAPE_EXPORT GLXContext glXCreateContextWithConfigSGIX(Display* display, GLXFBConfigSGIX config,
                                                        int type, GLXContext share, Bool direct) {
  return CallThen(ContextMade(share), GLTAPE_DRIVER(glXCreateContextWithConfigSGIX), display,
                  config, type, share, direct);
}

GLTAPE_EXPORT GLXContext glXCreateContextAttribsARB(Display* display, GLXFBConfig config,
                                                    GLXContext share, Bool direct,
                                                    const int* list) {
  return CallThen(ContextMade(share, ParseGlxRequest(list)),
                  GLTAPE_DRIVER(glXCreateContextAttribsARB), display, config, share, direct, list);
}

GLTAPE_EXPORT void glXDestroyContext(Display* display, GLXContext context) {
  DestroyContext(Glx(context), GLTAPE_DRIVER(glXDestroyContext), display, context);
}

GLTAPE_EXPORT Bool glXMakeCurrent(Display* display, GLXDrawable drawable, GLXContext context) {
  return CallThen(MadeCurrent(display, drawable, drawable, context), GLTAPE_DRIVER(glXMakeCurrent),
                  display, drawable, context);
}

GLTAPE_EXPORT Bool glXMakeContextCurrent(Display* display, GLXDrawable draw, GLXDrawable read,
                                         GLXContext context) {
  return CallThen(MadeCurrent(display, draw, read, context), GLTAPE_DRIVER(glXMakeContextCurrent),
                  display, draw, read, context);
}

GLTAPE_EXPORT Bool glXMakeCurrentReadSGI(Display* display, GLXDrawable draw, GLXDrawable read,
                                         GLXContext context) {
  return CallThen(MadeCurrent(display, draw, read, context), GLTAPE_DRIVER(glXMakeCurrentReadSGI),
                  display, draw, read, context);
}

GLTAPE_EXPORT void glXSwapBuffers(Display* display, GLXDrawable drawable) {
  RecordSwap(Glx(drawable), [=] { GLTAPE_DRIVER(glXSwapBuffers)(display, drawable); });
}

GLTAPE_EXPORT GLXWindow glXCreateWindow(Display* display, GLXFBConfig config, Window window,
                                        const int* list) {
  const auto made = [=](GLXWindow drawable) {
    Lasting<GlxDrawables>().Add(GlxDrawables::OnWindow(display, drawable, window));
  };
  return CallThen(made, GLTAPE_DRIVER(glXCreateWindow), display, config, window, list);
}

GLTAPE_EXPORT GLXPbuffer glXCreatePbuffer(Display* display, GLXFBConfig config, const int* list) {
  const Size size = {Attribute(list, None, GLX_PBUFFER_WIDTH, 0),
                     Attribute(list, None, GLX_PBUFFER_HEIGHT, 0)};
  return CallThen(OffscreenMade(size), GLTAPE_DRIVER(glXCreatePbuffer), display, config, list);
}

GLTAPE_EXPORT GLXPbufferSGIX glXCreateGLXPbufferSGIX(Display* display, GLXFBConfigSGIX config,
                                                     unsigned width, unsigned height, int* list) {
  const Size size = {static_cast<GLsizei>(width), static_cast<GLsizei>(height)};
  return CallThen(OffscreenMade(size), GLTAPE_DRIVER(glXCreateGLXPbufferSGIX), display, config,
                  width, height, list);
}

GLTAPE_EXPORT GLXPixmap glXCreatePixmap(Display* display, GLXFBConfig config, Pixmap pixmap,
                                        const int* list) {
  return CallThen(OffscreenMade(MeasureXDrawable(display, pixmap)), GLTAPE_DRIVER(glXCreatePixmap),
                  display, config, pixmap, list);
}

GLTAPE_EXPORT GLXPixmap glXCreateGLXPixmap(Display* display, XVisualInfo* visual, Pixmap pixmap) {
  return CallThen(OffscreenMade(MeasureXDrawable(display, pixmap)),
                  GLTAPE_DRIVER(glXCreateGLXPixmap), display, visual, pixmap);
}

GLTAPE_EXPORT void glXDestroyWindow(Display* display, GLXWindow window) {
  CallThen(Destroyed(window), GLTAPE_DRIVER(glXDestroyWindow), display, window);
}

GLTAPE_EXPORT void glXDestroyPbuffer(Display* display, GLXPbuffer pbuffer) {
  CallThen(Destroyed(pbuffer), GLTAPE_DRIVER(glXDestroyPbuffer), display, pbuffer);
}

GLTAPE_EXPORT void glXDestroyGLXPbufferSGIX(Display* display, GLXPbufferSGIX pbuffer) {
  CallThen(Destroyed(pbuffer), GLTAPE_DRIVER(glXDestroyGLXPbufferSGIX), display, pbuffer);
}

GLTAPE_EXPORT void glXDestroyPixmap(Display* display, GLXPixmap pixmap) {
  CallThen(Destroyed(pixmap), GLTAPE_DRIVER(glXDestroyPixmap), display, pixmap);
}

GLTAPE_EXPORT void glXDestroyGLXPixmap(Display* display, GLXPixmap pixmap) {
  CallThen(Destroyed(pixmap), GLTAPE_DRIVER(glXDestroyGLXPixmap), display, pixmap);
}

GLTAPE_EXPORT void glXUseXFont(Font font, int first, int count, int list) {
  const auto record = [=] {
    Display* const display = GLTAPE_DRIVER(glXGetCurrentDisplay)();
    if (display != nullptr) RecordGlyphs(display, font, first, count, list);
  };
  CallThen(record, GLTAPE_DRIVER(glXUseXFont), font, first, count, list);
}

}  // namespace gltape::capture
