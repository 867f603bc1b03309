// Programs that use EGL's surfaces in unusual ways.
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include <string_view>
#include <thread>

#include "tests/hazards/programs/stage.h"
#include "tests/hazards/x_window.h"

namespace hazards {
namespace {

// A context that is not current yet.
struct EglStage {
  EglStage() {
    const EGLint wanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT, EGL_SURFACE_TYPE,
                             EGL_WINDOW_BIT | EGL_PBUFFER_BIT | EGL_PIXMAP_BIT, EGL_NONE};
    EGLint count = 0;
    eglInitialize(display, nullptr, nullptr);
    eglBindAPI(EGL_OPENGL_API);
    eglChooseConfig(display, wanted, &config, 1, &count);
    context = eglCreateContext(display, config, EGL_NO_CONTEXT, nullptr);
  }

  EGLSurface MakeWindow() const {
    XVisualInfo visual;
    XMatchVisualInfo(x, 0, 24, TrueColor, &visual);
    return eglCreateWindowSurface(display, config, OpenXWindow(x, &visual, kWidth, kHeight),
                                  nullptr);
  }

  EGLSurface MakePbuffer(EGLint texture_format = EGL_NO_TEXTURE) const {
    const EGLint target = texture_format == EGL_NO_TEXTURE ? EGL_NO_TEXTURE : EGL_TEXTURE_2D;
    const EGLint list[] = {
        EGL_WIDTH,          8,      EGL_HEIGHT, 8, EGL_TEXTURE_FORMAT, texture_format,
        EGL_TEXTURE_TARGET, target, EGL_NONE};
    return eglCreatePbufferSurface(display, config, list);
  }

  void MakeCurrent(EGLSurface surface) const {
    eglMakeCurrent(display, surface, surface, context);
    glViewport(0, 0, kWidth, kHeight);
  }

  void Present(EGLSurface window) const {
    SaveFrame(kWidth, kHeight);
    eglSwapBuffers(display, window);
  }

  Display* x = OpenDisplay();
  EGLDisplay display = eglGetDisplay(x);
  EGLConfig config = nullptr;
  EGLContext context = nullptr;
};

// Takes "pixmap" or "pbuffer".
HAZARD(TriesContextOffscreenFirst) {
  const EglStage egl;
  EGLSurface window = egl.MakeWindow();
  const Pixmap pixmap = XCreatePixmap(egl.x, DefaultRootWindow(egl.x), 8, 8, 24);
  egl.MakeCurrent(std::string_view(Argument()) == "pixmap"
                      ? eglCreatePixmapSurface(egl.display, egl.config, pixmap, nullptr)
                      : egl.MakePbuffer());
  glPushAttrib(GL_ALL_ATTRIB_BITS);
  glPopAttrib();
  egl.MakeCurrent(window);
  for (int frame = 0; frame < kFrames; ++frame) {
    DrawScene(frame);
    egl.Present(window);
  }
}

HAZARD(TerminatesEgl) {
  const EglStage egl;
  egl.MakeCurrent(egl.MakePbuffer());
  EGLSurface current = egl.MakePbuffer();
  egl.MakeCurrent(current);
  eglDestroySurface(egl.display, current);
  glFinish();
  eglMakeCurrent(egl.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglTerminate(egl.display);
  printf("%#x\n", eglGetError());
}

// Needs the stand-in driver.
HAZARD(SwapsInEveryEglWay) {
  const EglStage egl;
  EGLSurface window = egl.MakeWindow();
  egl.MakeCurrent(window);
  ClearTo(kRed);
  reinterpret_cast<PFNEGLPOSTSUBBUFFERNVPROC>(eglGetProcAddress("eglPostSubBufferNV"))(
      egl.display, window, 1, 2, 3, 4);
  ClearTo(kGreen);
  reinterpret_cast<PFNEGLSWAPBUFFERSREGIONNOKPROC>(eglGetProcAddress("eglSwapBuffersRegionNOK"))(
      egl.display, window, 0, nullptr);
  eglWaitGL();
  eglWaitClient();
}

HAZARD(DrawsWithNoSurface) {
  const EglStage egl;
  egl.MakeCurrent(EGL_NO_SURFACE);
  glBindFramebufferEXT(GL_FRAMEBUFFER, 1);
  glBindRenderbufferEXT(GL_RENDERBUFFER, 1);
  glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 5, 3);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, 1);
  ClearTo(kRed);
  glFinish();
  FillTexture(1, 0, 0, 0);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT1, GL_TEXTURE_2D, 1, 0);
  glDrawBuffer(GL_COLOR_ATTACHMENT1);
  ClearTo(kGreen);
  glFinish();
}

HAZARD(TexturesFromPbuffer) {
  const EglStage egl;
  EGLSurface pbuffer = egl.MakePbuffer(EGL_TEXTURE_RGB), window = egl.MakeWindow();
  egl.MakeCurrent(pbuffer);
  ClearTo(kGreen);
  egl.MakeCurrent(window);
  FillTexture(1, 255, 0, 0);
  printf("bound %d\n", eglBindTexImage(egl.display, pbuffer, EGL_BACK_BUFFER));
  Clear();
  DrawTexture();
  egl.Present(window);
}

// Takes "draws", or else only makes it current.
HAZARD(HasSrgbSurfaceInOpenGlEs) {
  const EglStage egl;
  const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE};
  const EGLint list[] = {EGL_WIDTH, 8, EGL_HEIGHT, 8, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB,
                         EGL_NONE};
  eglBindAPI(EGL_OPENGL_ES_API);
  EGLSurface surface = eglCreatePbufferSurface(egl.display, egl.config, list);
  eglMakeCurrent(egl.display, surface, surface,
                 eglCreateContext(egl.display, egl.config, EGL_NO_CONTEXT, version));
  if (std::string_view(Argument()) == "draws") Clear();
  glFinish();
}

HAZARD(AsksEglForNewerContexts) {
  const EglStage egl;
  const auto create = [&](EGLint major) {
    const EGLint list[] = {EGL_CONTEXT_MAJOR_VERSION, major, EGL_NONE};
    const bool made = eglCreateContext(egl.display, egl.config, EGL_NO_CONTEXT, list);
    printf("made %d %#x\n", made, eglGetError());
  };
  create(1);
  create(2);
  std::thread([&] { create(2); }).join();  // A new thread's API is OpenGL ES.
  const EGLBoolean bound = eglBindAPI(EGL_OPENGL_ES_API);
  printf("bound %d %#x\n", bound, eglGetError());
  const EGLint wanted[] = {EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT, EGL_NONE};
  EGLint count = 0, apis = 0;
  eglChooseConfig(egl.display, wanted, nullptr, 0, &count);
  eglGetConfigAttrib(egl.display, egl.config, EGL_RENDERABLE_TYPE, &apis);
  printf("%d %#x %s\n", count, apis, eglQueryString(egl.display, EGL_CLIENT_APIS));
}

}  // namespace
}  // namespace hazards
