#include "replay/player/driver/egl.h"

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <algorithm>
#include <cstdio>
#include <cstring>

#include "common/base/shared_library.h"
#include "replay/player/driver/entry.h"

namespace gltape::player::driver {
namespace {

constexpr int kMaxDevices = 16, kMaxConfigs = 1024;

bool Lists(const char* extensions, const char* name) {
  return extensions != nullptr && std::strstr(extensions, name) != nullptr;
}

// To lack a buffer is worst, then to have one that the program did not, then other sizes.
int Distance(int wanted, int offered) {
  if ((wanted == 0) != (offered == 0)) return offered == 0 ? 100'000 : 1000 + offered;
  return offered < wanted ? 4 * (wanted - offered) : offered - wanted;
}

}  // namespace

struct Egl::Library {
  template <typename Pointer>
  Pointer Extension(const char* name) const {
    return reinterpret_cast<Pointer>(eglGetProcAddress(name));
  }

  SharedLibrary file{"libEGL.so.1"};
  GLTAPE_IMPORT(file, eglBindAPI);
  GLTAPE_IMPORT(file, eglChooseConfig);
  GLTAPE_IMPORT(file, eglCreateContext);
  GLTAPE_IMPORT(file, eglCreatePbufferSurface);
  GLTAPE_IMPORT(file, eglDestroyContext);
  GLTAPE_IMPORT(file, eglDestroySurface);
  GLTAPE_IMPORT(file, eglGetConfigAttrib);
  GLTAPE_IMPORT(file, eglGetDisplay);
  GLTAPE_IMPORT(file, eglGetError);
  GLTAPE_IMPORT(file, eglGetProcAddress);
  GLTAPE_IMPORT(file, eglInitialize);
  GLTAPE_IMPORT(file, eglMakeCurrent);
  GLTAPE_IMPORT(file, eglQueryString);
};

Egl::Egl() : egl_(std::make_unique<Library>()) {}

// The display stays initialised, since all who open it in this process get the same one.
Egl::~Egl() {
  if (display_ != EGL_NO_DISPLAY) MakeCurrent(nullptr, nullptr, nullptr);
}

std::unique_ptr<Egl> Egl::Open(std::string& error) {
  std::unique_ptr<Egl> egl(new Egl);
  error = egl->egl_->file.error();
  if (error.empty() && !egl->FindDisplay()) error = "libEGL.so.1 finds none for desktop OpenGL";
  if (!error.empty()) return nullptr;
  for (const Entry& entry : kEntries) {
    if (entry.symbol == nullptr) continue;
    const auto function = egl->egl_->eglGetProcAddress(entry.symbol);
    if (function == nullptr) {
      error = std::string("the one that libEGL.so.1 finds lacks ") + entry.symbol;
      return nullptr;
    }
    std::memcpy(reinterpret_cast<std::byte*>(&egl->functions_) + entry.offset, &function,
                sizeof function);
  }
  return egl;
}

// The surfaceless platform comes first, since it obeys the user's choice of GPU.
bool Egl::FindDisplay() {
  const char* const extensions = egl_->eglQueryString(EGL_NO_DISPLAY, EGL_EXTENSIONS);
  const auto on = egl_->Extension<PFNEGLGETPLATFORMDISPLAYEXTPROC>("eglGetPlatformDisplayEXT");
  if (Lists(extensions, "EGL_MESA_platform_surfaceless") &&
      TryDisplay(on(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr))) {
    return true;
  }
  const auto list = egl_->Extension<PFNEGLQUERYDEVICESEXTPROC>("eglQueryDevicesEXT");
  EGLDeviceEXT devices[kMaxDevices];
  EGLint count = 0;
  if (Lists(extensions, "EGL_EXT_platform_device")) list(kMaxDevices, devices, &count);
  for (EGLDeviceEXT device : std::span(devices, count)) {
    if (TryDisplay(on(EGL_PLATFORM_DEVICE_EXT, device, nullptr))) return true;
  }
  return TryDisplay(egl_->eglGetDisplay(EGL_DEFAULT_DISPLAY));
}

bool Egl::TryDisplay(EGLDisplay display) {
  constexpr EGLint kNeeds[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                               EGL_OPENGL_BIT, EGL_NONE};
  EGLConfig configs[kMaxConfigs];
  EGLint count = 0;
  if (display == EGL_NO_DISPLAY || !egl_->eglInitialize(display, nullptr, nullptr) ||
      !egl_->eglBindAPI(EGL_OPENGL_API) ||
      !egl_->eglChooseConfig(display, kNeeds, configs, kMaxConfigs, &count) || count == 0) {
    return false;
  }
  display_ = display;
  configs_.assign(configs, configs + count);
  if (!Lists(egl_->eglQueryString(display, EGL_EXTENSIONS), "EGL_KHR_no_config_context")) {
    context_config_ = NearestConfig({});
    configs_ = {context_config_};
  }
  return true;
}

int Egl::Attribute(EGLConfig config, int name) const {
  EGLint value = 0;
  egl_->eglGetConfigAttrib(display_, config, name, &value);
  return value;
}

EGLConfig Egl::NearestConfig(const gl::DrawableConfig& wanted) const {
  const auto color = [](int bits) { return bits != 0 ? bits : 8; };
  const std::pair<EGLint, int> sizes[] = {{EGL_RED_SIZE, color(wanted.red_bits)},
                                          {EGL_GREEN_SIZE, color(wanted.green_bits)},
                                          {EGL_BLUE_SIZE, color(wanted.blue_bits)},
                                          {EGL_ALPHA_SIZE, wanted.alpha_bits},
                                          {EGL_DEPTH_SIZE, wanted.depth_bits},
                                          {EGL_STENCIL_SIZE, wanted.stencil_bits},
                                          {EGL_SAMPLES, wanted.samples > 1 ? wanted.samples : 0}};
  return std::ranges::min(configs_, {}, [&](EGLConfig config) {
    int sum = 0;
    for (const auto& [name, size] : sizes) {
      sum += Distance(std::min(size, 64), Attribute(config, name));
    }
    return sum;
  });
}

Egl::Handle Egl::MakeContext(const Handle& share) {
  EGLContext context = egl_->eglCreateContext(display_, context_config_, share.get(), nullptr);
  if (context == EGL_NO_CONTEXT) return nullptr;
  return {context, [this](EGLContext made) { egl_->eglDestroyContext(display_, made); }};
}

Egl::Pbuffer Egl::MakePbuffer(const gl::DrawableConfig& wanted, int width, int height) {
  EGLConfig config = NearestConfig(wanted);
  const EGLint size[] = {EGL_WIDTH, width, EGL_HEIGHT, height, EGL_NONE};
  EGLSurface surface = egl_->eglCreatePbufferSurface(display_, config, size);
  if (surface == EGL_NO_SURFACE) return {};
  return {{surface, [this](EGLSurface made) { egl_->eglDestroySurface(display_, made); }},
          Attribute(config, EGL_SAMPLES) > 1};
}

bool Egl::MakeCurrent(const Handle& context, const Handle& draw, const Handle& read) {
  return egl_->eglMakeCurrent(display_, draw.get(), read.get(), context.get()) == EGL_TRUE;
}

std::string Egl::LastError() const {
  char text[32];
  std::snprintf(text, sizeof text, "EGL error %#x", egl_->eglGetError());
  return text;
}

}  // namespace gltape::player::driver
