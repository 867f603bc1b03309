// Programs with several windows, contexts and threads.
#include <pthread.h>

#include <cstring>
#include <thread>

#include "tests/hazards/programs/stage.h"

namespace hazards {
namespace {

HAZARD(ResizesItsWindow) {
  Stage stage;
  stage.PresentScenes(1);
  for (const int width : {128, 32, 96}) {
    stage.Resize(width, width / 2);
    glViewport(0, 0, stage.width, stage.height);
    stage.PresentScenes(2);
  }
}

HAZARD(ResizesWithoutViewport) {
  Stage stage;
  glViewport(8, 8, 16, 16);
  stage.PresentScenes(1);
  stage.Resize(100, 70);
  stage.PresentScenes(2);
}

HAZARD(ResizesInMidFrame) {
  Stage stage;
  stage.PresentScenes(1);
  glLoadIdentity();
  stage.Resize(96, 96);
  glViewport(0, 0, 48, 48);
  stage.PresentScenes(1);
}

HAZARD(DrawsTextWithXFont) {
  const Stage stage;
  glXUseXFont(XLoadFont(stage.display, "fixed"), ' ', 96, 1000 + ' ');
  Clear();
  glListBase(1000);
  glWindowPos2i(2, 20);
  glCallLists(9, GL_UNSIGNED_BYTE, "gl tape_Q");
  stage.Present();
}

// Shows in the picture which buffers there are, and how many bits they have.
void ShowBuffers() {
  glClearColor(0, 0, 0, 0.5);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  int column = 0;
  for (const GLenum test : {GL_DEPTH_TEST, GL_STENCIL_TEST, GL_BLEND}) {
    glEnable(test);
    glDepthFunc(GL_NEVER);
    glStencilFunc(GL_NEVER, 0, 0);
    glBlendFunc(GL_DST_ALPHA, GL_ZERO);
    glRectf(-1 + 0.5F * column, -1, -0.5F + 0.5F * column, 0);
    glDisable(test);
    ++column;
  }
  glAccum(GL_LOAD, 1);
  glAccum(GL_RETURN, 0);
  PrintError("accumulation");
  for (const GLenum pname : {GL_ALPHA_BITS, GL_STENCIL_BITS, GL_SAMPLES, GL_DOUBLEBUFFER}) {
    GLint value = 0;
    glGetIntegerv(pname, &value);
    printf("%d\n", value);
  }
}

HAZARD(HasVisualsWithAndWithoutEachBuffer) {
  for (const int name : {GLX_RED_SIZE, GLX_ALPHA_SIZE, GLX_DEPTH_SIZE, GLX_STENCIL_SIZE,
                         GLX_ACCUM_RED_SIZE, GLX_SAMPLES}) {
    const Stage stage({name, 4});
    ShowBuffers();
    stage.Present();
  }
}

HAZARD(HasNoBackBuffer) {
  Stage stage({GLX_DOUBLEBUFFER, False});
  for (int frame = 0; frame < kFrames; ++frame) {
    DrawScene(frame);
    SaveFrame(stage.width, stage.height);
    glFlush();
    stage.Resize(stage.width + 16, stage.height);
    glViewport(0, 0, stage.width, stage.height);
  }
}

HAZARD(HasSharedAndUnsharedContexts) {
  const Stage first;
  FillTexture(1, 255, 0, 0);
  const Stage sharing({}, &first), apart;
  FillTexture(1, 0, 255, 0);
  for (const Stage* stage : {&first, &sharing, &apart, &sharing}) {
    stage->MakeCurrent();
    Clear();
    glBindTexture(GL_TEXTURE_2D, 1);
    DrawTexture();
    stage->Present();
    if (stage == &apart) glXDestroyContext(first.display, first.context);
  }
}

HAZARD(DrawsToPbufferPixmapAndGlxWindow) {
  const Stage stage;
  Display* const display = stage.display;
  const int size[] = {GLX_PBUFFER_WIDTH, 32, GLX_PBUFFER_HEIGHT, 32, None};
  const GLXPbuffer pbuffer = glXCreatePbuffer(display, stage.config, size);
  const GLXPixmap pixmap = glXCreatePixmap(
      display, stage.config, XCreatePixmap(display, stage.window, 32, 32, 24), nullptr);
  const Window plain = XCreateSimpleWindow(display, stage.window, 0, 0, 80, 40, 0, 0, 0);
  XMapWindow(display, plain);
  const GLXWindow window = glXCreateWindow(display, stage.config, plain, nullptr);
  int frame = 0;
  for (const GLXDrawable offscreen : {pbuffer, pixmap}) {
    glXMakeContextCurrent(display, offscreen, offscreen, stage.context);
    glViewport(0, 0, 32, 32);
    DrawScene(frame++);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 32, 32, 0);
    glXMakeContextCurrent(display, window, window, stage.context);
    glViewport(0, 0, 64, 64);
    Clear();
    DrawTexture();
    SaveFrame(80, 40);
    glXSwapBuffers(display, window);
  }
  glXDestroyPbuffer(display, pbuffer);
  glXDestroyPixmap(display, pixmap);
}

HAZARD(MovesContextBetweenThreads) {
  const Stage stage;
  stage.Release();
  // More threads than there are rings, so rings must be reused.
  for (int turn = 0; turn < 150; ++turn) {
    std::thread([&] {
      stage.MakeCurrent();
      glTranslatef(0.005F, 0, 0);
      if (turn % 50 == 49) stage.PresentScenes(1);
      stage.Release();
    }).join();
  }
}

// Only a barrier orders the two threads, and the recorder never sees it.
HAZARD(SharesTextureWithLoaderThread) {
  constexpr int kTurns = 20;
  const Stage stage, loader({}, &stage);
  stage.MakeCurrent();
  pthread_barrier_t barrier;
  pthread_barrier_init(&barrier, nullptr, 2);
  std::thread loading([&] {
    loader.MakeCurrent();
    for (int turn = 0; turn < kTurns; ++turn) {
      FillTexture(1, 12 * turn, turn % 2 * 255, 0);
      glFinish();
      pthread_barrier_wait(&barrier);
      pthread_barrier_wait(&barrier);
    }
    loader.Release();
  });
  for (int turn = 0; turn < kTurns; ++turn) {
    pthread_barrier_wait(&barrier);
    Clear();
    glBindTexture(GL_TEXTURE_2D, 1);
    DrawTexture();
    stage.Present();
    pthread_barrier_wait(&barrier);
  }
  loading.join();
}

HAZARD(DrawsFromThreadsAtOnce) {
  Stage stages[4];
  stages[0].Release();
  std::thread threads[4];
  for (int i = 0; i < 4; ++i) {
    threads[i] = std::thread([&stage = stages[i], i] {
      stage.MakeCurrent();
      DrawScene(i);
      for (int step = 0; step < 100'000; ++step) glTranslatef(0, 0x1p-18F, 0);
      glRectf(-0.5, 0, 0.5, 0.25);
      stage.Release();
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (const Stage& stage : stages) {
    stage.MakeCurrent();
    stage.Present();
  }
}

HAZARD(PrintsFeatures) {
  Stage stage;
  if (strcmp(Argument(), "newer") == 0) {
    const int version[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, 2, None};
    stage.context = glXCreateContextAttribsARB(stage.display, stage.config, nullptr, True, version);
    stage.MakeCurrent();
  }
  printf("%s\n%s\n", glGetString(GL_VERSION), glGetString(GL_EXTENSIONS));
  printf("shader %u\n", glCreateShader(GL_VERTEX_SHADER));
  stage.PresentScenes(1);
}

}  // namespace
}  // namespace hazards
