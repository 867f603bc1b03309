// Programs that show their pictures in unusual ways, or leave state that a snapshot must get past.
#include <dlfcn.h>
#include <unistd.h>

#include <string_view>
#include <thread>
#include <vector>

#include "tests/hazards/programs/stage.h"
#include "tests/hazards/x_window.h"

extern "C" [[gnu::weak]] unsigned eglPostSubBufferNV(void*, void*, int, int, int, int);

namespace hazards {
namespace {

GLXPbuffer MakePbuffer(const Stage& stage) {
  const int size[] = {GLX_PBUFFER_WIDTH, 8, GLX_PBUFFER_HEIGHT, 8, None};
  return glXCreatePbuffer(stage.display, stage.config, size);
}

// Needs the stand-in driver.
HAZARD(SwapsInEveryGlxWay) {
  const Stage stage;
  ClearTo(kRed);
  glXSwapBuffers(stage.display, stage.window);
  ClearTo(kGreen);
  glXCopySubBufferMESA(stage.display, stage.window, 1, 2, 3, 4);
  ClearTo(kBlue);
  glXSwapBuffersMscOML(stage.display, stage.window, -1, 0, 0);
  glXSwapBuffersMscOML(stage.display, stage.window, 0, 0, 0);
  glXWaitGL();
}

HAZARD(ProbesForWhatTheDriverLacks) {
  printf("%d %d\n", eglPostSubBufferNV != nullptr,
         dlsym(RTLD_DEFAULT, "eglPostSubBufferNV") != nullptr);
}

HAZARD(DrawsOnFrontBuffer) {
  const Stage stage;
  ClearTo(kRed);
  glFlush();
  glXSwapBuffers(stage.display, stage.window);
  glDrawBuffer(GL_FRONT);
  ClearTo(kGreen);
  glFlush();
  ClearTo(kBlue);
  glXWaitGL();
  ClearTo(kRed);
  glDrawBuffer(GL_BACK);
  ClearTo(kGreen);
  glXSwapBuffers(stage.display, stage.window);
  stage.MakeCurrent();
  glDrawBuffer(GL_FRONT);
  ClearTo(kBlue);
  stage.Release();
}

HAZARD(ReadsFromAnotherDrawable) {
  const Stage stage;
  const GLXPbuffer pbuffer = MakePbuffer(stage);
  glXMakeCurrent(stage.display, pbuffer, stage.context);
  ClearTo(kRed);
  glXMakeContextCurrent(stage.display, stage.window, pbuffer, stage.context);
  ClearTo(kGreen);
  glXSwapBuffers(stage.display, stage.window);
  printf("reads %06x, shows %06lx\n", ReadCorner(), ShownCorner(stage.display, stage.window));
}

HAZARD(SwapsWindowThatIsNotCurrent) {
  const Stage first;
  ClearTo(kRed);
  const Stage second({}, &first);
  ClearTo(kGreen);
  glXSwapBuffers(first.display, first.window);
  glXSwapBuffers(second.display, second.window);
  printf("shows %06lx\n", ShownCorner(second.display, second.window));
}

// Its edge halves the pixels of the first column.
HAZARD(HasMultisampledWindow) {
  const Stage stage({GLX_SAMPLES, 4});
  ClearTo(0);
  glRectf(-1 + 1.0F / stage.width, -1, 1, 1);
  glXSwapBuffers(stage.display, stage.window);
  GLuint texture = 0, framebuffer = 0;
  glGenTextures(1, &texture);
  glGenFramebuffers(1, &framebuffer);
  printf("%06lx, names %u %u\n", ShownCorner(stage.display, stage.window), texture, framebuffer);
}

HAZARD(SwapsWithAwkwardState) {
  const Stage stage;
  ClearTo(kGreen);
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  glXSwapBuffers(stage.display, stage.window);
  glEndList();

  ClearTo(kBlue);
  glReadBuffer(GL_NONE);
  glBindFramebufferEXT(GL_FRAMEBUFFER, 7);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 5);
  glPixelStorei(GL_PACK_SKIP_ROWS, 3);
  glPixelStorei(GL_PACK_SWAP_BYTES, GL_TRUE);
  glPixelTransferf(GL_RED_BIAS, 1);
  glEnable(GL_FRAMEBUFFER_SRGB);
  glLineWidth(-1);
  glXSwapBuffers(stage.display, stage.window);
  PrintError("swap");
  PrintError("swap");
  const auto print = [](GLenum pname) {
    GLint value = 0;
    glGetIntegerv(pname, &value);
    printf("%#x\n", value);
  };
  for (const GLenum pname :
       {GL_READ_FRAMEBUFFER_BINDING, GL_PIXEL_PACK_BUFFER_BINDING, GL_PACK_SKIP_ROWS,
        GL_PACK_SWAP_BYTES, GL_RED_BIAS, GL_FRAMEBUFFER_SRGB}) {
    print(pname);
  }
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
  print(GL_READ_BUFFER);
}

// Takes "core" or "es", and has neither a back buffer nor stencil bits.
HAZARD(HasModernContext) {
  const Stage stage({GLX_DOUBLEBUFFER, False, GLX_DEPTH_SIZE, 16});
  const int profile = std::string_view(Argument()) == "es" ? GLX_CONTEXT_ES2_PROFILE_BIT_EXT
                                                           : GLX_CONTEXT_CORE_PROFILE_BIT_ARB;
  const int list[] = {GLX_CONTEXT_MAJOR_VERSION_ARB,
                      3,
                      GLX_CONTEXT_MINOR_VERSION_ARB,
                      2,
                      GLX_CONTEXT_PROFILE_MASK_ARB,
                      profile,
                      GLX_CONTEXT_FLAGS_ARB,
                      GLX_CONTEXT_DEBUG_BIT_ARB,
                      None};
  const Window window =
      OpenXWindow(stage.display, glXGetVisualFromFBConfig(stage.display, stage.config), 8, 8);
  glXMakeCurrent(stage.display, window,
                 glXCreateContextAttribsARB(stage.display, stage.config, nullptr, True, list));
  glDebugMessageCallback([](GLenum, GLenum, GLuint, GLenum, GLsizei, const char* message,
                            const void*) { puts(message); },
                         nullptr);
  ClearTo(kGreen);
  glFlush();
}

HAZARD(ReadsIntoPackBuffer) {
  const Stage stage;
  ClearTo(kGreen);
  FillTexture(1, 0, 0, 255);
  GLubyte own[4];
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, own);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 1);
  glBufferData(GL_PIXEL_PACK_BUFFER, 256, nullptr, GL_STREAM_READ);
  glPixelStorei(GL_PACK_ROW_LENGTH, 5);
  glReadPixels(0, 0, 2, 2, GL_RGB, GL_UNSIGNED_BYTE, nullptr);
  glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glReadPixels(0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, nullptr);
  PrintError("reading");
  glXSwapBuffers(stage.display, stage.window);
}

HAZARD(DrawsWhileAThreadReads) {
  int ends[2];
  if (pipe(ends) != 0) return;
  FILE* const input = fdopen(ends[0], "r");
  std::thread([input] { fgetc(input); }).detach();
  for (; ftrylockfile(input) == 0; usleep(1000)) funlockfile(input);
  fputs("buffered\n", fdopen(dup(STDOUT_FILENO), "w"));
  Stage().PresentScenes();
}

HAZARD(SwapsFromThreadsForEver) {
  XInitThreads();
  std::vector<std::jthread> threads;
  for (const unsigned color : {kRed, kGreen, kBlue}) {
    threads.emplace_back([color] {
      const Stage stage;
      while (true) {
        ClearTo(color);
        glXSwapBuffers(stage.display, stage.window);
      }
    });
  }
}

}  // namespace
}  // namespace hazards
