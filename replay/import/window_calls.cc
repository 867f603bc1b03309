#include "replay/import/window_calls.h"

#include <algorithm>

namespace gltape::apitrace {
namespace {

// The templates' numbers say which argument is which.
using enum Api;
constexpr size_t kNoArgument = SIZE_MAX;

// The attributes for a drawable's width and height.
struct SideNames {
  int width, height;
};
constexpr SideNames kGlxSides = {0x801D, 0x801E}, kGlxPbufferSides = {0x8041, 0x8040};
constexpr SideNames kEglSides = {0x3057, 0x3056};

// A visual goes by its id, since programs copy the struct.
template <Api kApi>
Handle ToHandle(const TraceValue& value) {
  return {kApi, value.is_number() ? value.AsBits() : value[0].Field("visualid").AsBits()};
}

bool Succeeded(const TraceCall& call) { return call.result().AsBits() != 0; }

void ReadSide(SideNames names, int attribute, int value, Size& size) {
  if (attribute == names.width) size.width = value;
  if (attribute == names.height) size.height = value;
}

// Configs

bool ChooseVisual(WindowSystem& windows, const TraceCall& call) {
  windows.ConfigOf(ToHandle<kGlx>(call.result())).LearnVisualRequest(call[2]);
  return true;
}

template <Api kApi, size_t kAttributes, size_t kConfigs>
bool ChooseConfigs(WindowSystem& windows, const TraceCall& call) {
  Config request;
  request.LearnRequest(kApi, call[kAttributes]);
  const TraceValue configs = kConfigs == kNoArgument ? call.result() : call[kConfigs];
  for (size_t i = 0; i < configs.size(); ++i) {
    windows.ConfigOf({kApi, configs[i].AsBits()}).LearnAll(request);
  }
  return true;
}

template <Api kApi>
bool GetConfigAttribute(WindowSystem& windows, const TraceCall& call) {
  // In GLX, 0 is success.
  if (Succeeded(call) == (kApi == kEgl) && call[3].size() != 0) {
    windows.ConfigOf(ToHandle<kApi>(call[1]))
        .LearnAttribute(Config::kTold, kApi, call[2].AsInt(), call[3][0].AsInt());
  }
  return true;
}

// Between a visual and its GLXFBConfig, either way.
bool ConvertConfig(WindowSystem& windows, const TraceCall& call) {
  windows.ConfigOf(ToHandle<kGlx>(call.result()))
      .LearnAll(windows.ConfigOf(ToHandle<kGlx>(call[1])));
  return true;
}

bool ChoosePixelFormat(WindowSystem& windows, const TraceCall& call) {
  windows.ConfigOf(ToHandle<kWgl>(call.result())).LearnDescriptor(Config::kAsked, call[1][0]);
  return true;
}

bool DescribePixelFormat(WindowSystem& windows, const TraceCall& call) {
  if (Succeeded(call)) {
    windows.ConfigOf(ToHandle<kWgl>(call[1])).LearnDescriptor(Config::kTold, call[3][0]);
  }
  return true;
}

bool GetPixelFormatAttributes(WindowSystem& windows, const TraceCall& call) {
  Config& config = windows.ConfigOf(ToHandle<kWgl>(call[1]));
  for (size_t i = 0; Succeeded(call) && i < call[5].size(); ++i) {
    config.LearnAttribute(Config::kTold, kWgl, call[4][i].AsInt(), call[5][i].AsInt());
  }
  return true;
}

// Contexts

template <Api kApi, size_t kConfig, size_t kShare>
bool CreateContext(WindowSystem& windows, const TraceCall& call) {
  windows.CreateContext(
      ToHandle<kApi>(call.result()),
      kConfig == kNoArgument ? Config() : windows.ConfigOf(ToHandle<kApi>(call[kConfig])),
      call[kShare].AsBits());
  return true;
}

bool ShareLists(WindowSystem& windows, const TraceCall& call) {
  return !Succeeded(call) || windows.Share(ToHandle<kWgl>(call[0]), ToHandle<kWgl>(call[1]));
}

template <Api kApi, size_t kContext>
bool DestroyContext(WindowSystem& windows, const TraceCall& call) {
  if (kApi == kGlx || Succeeded(call)) windows.DestroyContext(ToHandle<kApi>(call[kContext]));
  return true;
}

template <Api kApi, size_t kDraw, size_t kRead, size_t kContext>
bool MakeCurrent(WindowSystem& windows, const TraceCall& call) {
  if (Succeeded(call)) {
    windows.MakeCurrent(ToHandle<kApi>(call[kContext]), call[kDraw].AsBits(), call[kRead].AsBits());
  }
  return true;
}

// Drawables

template <Api kApi>
Drawable* AddDrawable(WindowSystem& windows, const TraceCall& call, bool is_window) {
  if (!Succeeded(call)) return nullptr;
  return &windows.CreateDrawable(ToHandle<kApi>(call.result()),
                                 windows.ConfigOf(ToHandle<kApi>(call[1])), is_window);
}

template <Api kApi>
bool CreateWindow(WindowSystem& windows, const TraceCall& call) {
  // GLX takes the X window too, wherever it takes the GLXWindow.
  if (AddDrawable<kApi>(windows, call, true) != nullptr && kApi == kGlx) {
    windows.AddAlias(ToHandle<kApi>(call.result()), call[2].AsBits());
  }
  return true;
}

template <Api kApi>
bool CreatePixmap(WindowSystem& windows, const TraceCall& call) {
  if (Drawable* const pixmap = AddDrawable<kApi>(windows, call, false)) {
    pixmap->config->Learn(Config::kTold, Config::kDoubleBuffered, 0);
  }
  return true;
}

template <Api kApi>
bool CreatePbuffer(WindowSystem& windows, const TraceCall& call) {
  const TraceValue attributes = call[2];
  Size size;
  for (size_t i = 0; i + 1 < attributes.size(); i += 2) {
    ReadSide(kApi == kEgl ? kEglSides : kGlxPbufferSides, attributes[i].AsInt(),
             attributes[i + 1].AsInt(), size);
  }
  if (Drawable* const pbuffer = AddDrawable<kApi>(windows, call, false)) pbuffer->size.Fix(size);
  return true;
}

template <Api kApi>
bool CreatePbufferOfSize(WindowSystem& windows, const TraceCall& call) {
  if (Drawable* const pbuffer = AddDrawable<kApi>(windows, call, false)) {
    pbuffer->size.Fix({call[2].AsInt(), call[3].AsInt()});
  }
  return true;
}

bool GetPbufferDc(WindowSystem& windows, const TraceCall& call) {
  if (Succeeded(call)) windows.AddAlias(ToHandle<kWgl>(call[0]), call.result().AsBits());
  return true;
}

// A window gets its pixel format once, so this is where WGL shows a new one.
bool SetPixelFormat(WindowSystem& windows, const TraceCall& call) {
  if (!Succeeded(call)) return true;
  const Handle window = ToHandle<kWgl>(call[0]);
  Config& config = windows.ConfigOf(ToHandle<kWgl>(call[1]));
  config.LearnDescriptor(Config::kAsked, call[2][0]);
  // Windows lets a program set the same format again.
  const Drawable* const known = windows.FindDrawable(window);
  if (known == nullptr || known->pixel_format != call[1].AsInt()) {
    windows.CreateDrawable(window, config, true).pixel_format = call[1].AsInt();
  }
  return true;
}

template <Api kApi>
bool QuerySize(WindowSystem& windows, const TraceCall& call) {
  Drawable* const drawable = windows.FindDrawable(ToHandle<kApi>(call[1]));
  if (drawable == nullptr || (kApi == kEgl && !Succeeded(call))) return true;
  Size size;
  ReadSide(kApi == kEgl ? kEglSides : kGlxSides, call[2].AsInt(), call[3][0].AsInt(), size);
  drawable->size.Tell(size);
  return true;
}

template <Api kApi, size_t kDrawable>
bool DestroyDrawable(WindowSystem& windows, const TraceCall& call) {
  windows.DestroyDrawable(ToHandle<kApi>(call[kDrawable]));
  return true;
}

template <Api kApi, size_t kDrawable>
bool Swap(WindowSystem& windows, const TraceCall& call) {
  windows.Swap(ToHandle<kApi>(call[kDrawable]), MakeCall(SwapOf(kApi)));
  return true;
}

bool SwapAtCount(WindowSystem& windows, const TraceCall& call) {
  if (call.result().AsInt() != -1) {
    windows.Swap(ToHandle<kGlx>(call[1]), MakeCall(CallId::kGlXSwapBuffersMscOML));
  }
  return true;
}

template <Api kApi>
bool SwapPart(WindowSystem& windows, const TraceCall& call) {
  if (kApi == kEgl && !Succeeded(call)) return true;
  const CallId id = kApi == kEgl ? CallId::kEglPostSubBufferNV : CallId::kGlXCopySubBufferMESA;
  windows.Swap(ToHandle<kApi>(call[1]),
               MakeCall(id, 0, call[2].AsInt(), call[3].AsInt(), call[4].AsInt(), call[5].AsInt()));
  return true;
}

bool SwapMultiple(WindowSystem& windows, const TraceCall& call) {
  for (size_t i = 0; i < call[1].size(); ++i) {
    windows.Swap(ToHandle<kWgl>(call[1][i].Field("hdc")), MakeCall(SwapOf(kWgl)));
  }
  return true;
}

template <CallId kId>
bool WaitGl(WindowSystem& windows, const TraceCall& /*call*/) {
  windows.Wait(kId);
  return true;
}

bool Lack(WindowSystem& /*windows*/, const TraceCall& /*call*/) { return false; }

struct WindowCall {
  std::string_view name;  // Without the suffix of an extension, unless its arguments differ.
  WindowHandler handler;
};

constexpr WindowCall kWindowCalls[] = {
    {"glXChooseVisual", ChooseVisual},
    {"glXChooseFBConfig", ChooseConfigs<kGlx, 2, kNoArgument>},
    {"glXGetConfig", GetConfigAttribute<kGlx>},
    {"glXGetFBConfigAttrib", GetConfigAttribute<kGlx>},
    {"glXGetVisualFromFBConfig", ConvertConfig},
    {"glXGetFBConfigFromVisual", ConvertConfig},
    {"glXCreateContext", CreateContext<kGlx, 1, 2>},
    {"glXCreateContextAttribs", CreateContext<kGlx, 1, 2>},
    {"glXCreateNewContext", CreateContext<kGlx, 1, 3>},
    {"glXCreateContextWithConfig", CreateContext<kGlx, 1, 3>},
    {"glXDestroyContext", DestroyContext<kGlx, 1>},
    {"glXMakeCurrent", MakeCurrent<kGlx, 1, 1, 2>},
    {"glXMakeContextCurrent", MakeCurrent<kGlx, 1, 2, 3>},
    {"glXMakeCurrentRead", MakeCurrent<kGlx, 1, 2, 3>},
    {"glXCreateWindow", CreateWindow<kGlx>},
    {"glXCreatePixmap", CreatePixmap<kGlx>},
    {"glXCreateGLXPixmap", CreatePixmap<kGlx>},
    {"glXCreateGLXPixmapWithConfig", CreatePixmap<kGlx>},
    {"glXCreatePbuffer", CreatePbuffer<kGlx>},
    {"glXCreateGLXPbuffer", CreatePbufferOfSize<kGlx>},
    {"glXQueryDrawable", QuerySize<kGlx>},
    {"glXDestroyWindow", DestroyDrawable<kGlx, 1>},
    {"glXDestroyPixmap", DestroyDrawable<kGlx, 1>},
    {"glXDestroyGLXPixmap", DestroyDrawable<kGlx, 1>},
    {"glXDestroyPbuffer", DestroyDrawable<kGlx, 1>},
    {"glXDestroyGLXPbuffer", DestroyDrawable<kGlx, 1>},
    {"glXSwapBuffers", Swap<kGlx, 1>},
    {"glXSwapBuffersMsc", SwapAtCount},
    {"glXCopySubBuffer", SwapPart<kGlx>},
    {"glXWaitGL", WaitGl<CallId::kGlXWaitGL>},
    {"glXUseXFont", Lack},
    {"glXBindTexImage", Lack},
    {"glXCopyContext", Lack},
    {"glXImportContext", Lack},
    {"glXBindVideoImage", Lack},
    {"glXBindVideoCaptureDevice", Lack},
    {"glXBlitContextFramebuffer", Lack},
    {"glXCopyBufferSubData", Lack},
    {"glXNamedCopyBufferSubData", Lack},
    {"glXCopyImageSubData", Lack},

    {"eglChooseConfig", ChooseConfigs<kEgl, 1, 2>},
    {"eglGetConfigAttrib", GetConfigAttribute<kEgl>},
    {"eglCreateContext", CreateContext<kEgl, 1, 2>},
    {"eglDestroyContext", DestroyContext<kEgl, 1>},
    {"eglMakeCurrent", MakeCurrent<kEgl, 1, 2, 3>},
    {"eglReleaseThread", MakeCurrent<kEgl, kNoArgument, kNoArgument, kNoArgument>},
    {"eglCreateWindowSurface", CreateWindow<kEgl>},
    {"eglCreatePlatformWindowSurface", CreateWindow<kEgl>},
    {"eglCreatePixmapSurface", CreatePixmap<kEgl>},
    {"eglCreatePlatformPixmapSurface", CreatePixmap<kEgl>},
    {"eglCreatePbufferSurface", CreatePbuffer<kEgl>},
    {"eglQuerySurface", QuerySize<kEgl>},
    {"eglDestroySurface", DestroyDrawable<kEgl, 1>},
    {"eglSwapBuffers", Swap<kEgl, 1>},
    {"eglSwapBuffersWithDamage", Swap<kEgl, 1>},
    {"eglPostSubBuffer", SwapPart<kEgl>},
    {"eglWaitGL", WaitGl<CallId::kEglWaitGL>},
    {"eglWaitClient", WaitGl<CallId::kEglWaitGL>},
    {"eglSwapBuffersRegion", Lack},
    {"eglSwapBuffersRegion2", Lack},
    {"eglBindTexImage", Lack},
    {"eglCreatePbufferFromClientBuffer", Lack},
    {"eglLockSurface", Lack},
    {"eglStreamConsumerAcquire", Lack},
    {"eglCopyBuffers", Lack},

    {"wglChoosePixelFormat", ChoosePixelFormat},
    {"wglChoosePixelFormatARB", ChooseConfigs<kWgl, 1, 4>},
    {"wglChoosePixelFormatEXT", ChooseConfigs<kWgl, 1, 4>},
    {"wglDescribePixelFormat", DescribePixelFormat},
    {"wglGetPixelFormatAttribiv", GetPixelFormatAttributes},
    {"wglSetPixelFormat", SetPixelFormat},
    {"wglCreateContext", CreateContext<kWgl, kNoArgument, kNoArgument>},
    {"wglCreateLayerContext", CreateContext<kWgl, kNoArgument, kNoArgument>},
    {"wglCreateContextAttribs", CreateContext<kWgl, kNoArgument, 1>},
    {"wglShareLists", ShareLists},
    {"wglDeleteContext", DestroyContext<kWgl, 0>},
    {"wglMakeCurrent", MakeCurrent<kWgl, 0, 0, 1>},
    {"wglMakeContextCurrent", MakeCurrent<kWgl, 0, 1, 2>},
    {"wglCreatePbuffer", CreatePbufferOfSize<kWgl>},
    {"wglGetPbufferDC", GetPbufferDc},
    {"wglDestroyPbuffer", DestroyDrawable<kWgl, 0>},
    {"wglSwapBuffers", Swap<kWgl, 0>},
    {"wglSwapLayerBuffers", Swap<kWgl, 0>},
    {"wglSwapBuffersMsc", Swap<kWgl, 0>},
    {"wglSwapMultipleBuffers", SwapMultiple},
    // Newer versions of apitrace write the first as the display lists that it made.
    {"wglUseFontBitmapsA", Lack},
    {"wglUseFontBitmapsW", Lack},
    {"wglUseFontOutlinesA", Lack},
    {"wglUseFontOutlinesW", Lack},
    {"wglBindTexImage", Lack},
    {"wglBindVideoImage", Lack},
    {"wglBindVideoCaptureDevice", Lack},
    {"wglBlitContextFramebuffer", Lack},
    {"wglDXLockObjects", Lack},
    {"wglCopyContext", Lack},
    {"wglCopyImageSubData", Lack},
    {"wglRestoreBufferRegion", Lack},
};

}  // namespace

bool IsWindowCall(std::string_view name) {
  return name.starts_with("glX") || name.starts_with("egl") || name.starts_with("wgl");
}

WindowHandler FindWindowHandler(std::string_view name) {
  for (const std::string_view suffix :
       {"", "AMD", "ARB", "EXT", "KHR", "MESA", "NOK", "NV", "OML", "SGI", "SGIX"}) {
    if (!name.ends_with(suffix)) continue;
    const std::string_view stem = name.substr(0, name.size() - suffix.size());
    const WindowCall* const found = std::ranges::find(kWindowCalls, stem, &WindowCall::name);
    if (found != std::end(kWindowCalls)) return found->handler;
  }
  return nullptr;
}

}  // namespace gltape::apitrace
