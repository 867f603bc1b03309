// Programs whose windows and displays come and go, and whose pixels come from X.
#include <string_view>
#include <utility>

#include "tests/hazards/programs/stage.h"
#include "tests/hazards/x_window.h"

namespace hazards {
namespace {

// Green only with a depth buffer.
void DrawNearThenFar() {
  glEnable(GL_DEPTH_TEST);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glColor3f(0, 1, 0);
  glRectf(-1, -1, 1, 1);
  glTranslatef(0, 0, 0.5F);
  glColor3f(1, 0, 0);
  glRectf(-1, -1, 1, 1);
}

void FillWithX(Display* display, Drawable drawable, unsigned color, int width, int height) {
  GC pen = XCreateGC(display, drawable, 0, nullptr);
  XSetForeground(display, pen, color);
  XFillRectangle(display, drawable, pen, 0, 0, width, height);
  XFreeGC(display, pen);
  XSync(display, False);
}

HAZARD(ReopensItsDisplay) {
  OpenDisplay();  // Keeps the server from resetting.
  for (const int depth : {0, 24}) {
    const Stage stage({GLX_DEPTH_SIZE, depth});
    DrawNearThenFar();
    stage.Present();
    stage.Release();
    XCloseDisplay(stage.display);
  }
}

HAZARD(GivesWindowContextsOfTwoConfigs) {
  Stage stage;
  DrawNearThenFar();
  stage.Present();
  stage.Release();
  glXDestroyContext(stage.display, stage.context);
  stage.context =
      glXCreateNewContext(stage.display, ChooseConfig(stage.display, {GLX_DEPTH_SIZE, 24}),
                          GLX_RGBA_TYPE, nullptr, True);
  stage.MakeCurrent();
  DrawNearThenFar();
  stage.Present();
}

HAZARD(DestroysWindowsOneAfterAnother) {
  Stage stage;
  for (int frame = 0; frame < 8; ++frame) {
    DrawScene(frame);
    stage.Present();
    stage.Release();
    XDestroyWindow(stage.display, stage.window);
    stage.window = OpenXWindow(stage.display, glXGetVisualFromFBConfig(stage.display, stage.config),
                               kWidth, kHeight);
    stage.MakeCurrent();
  }
}

HAZARD(TexturesFromPixmap) {
  const Stage stage({GLX_BIND_TO_TEXTURE_RGB_EXT, True});
  const Pixmap pixmap = XCreatePixmap(stage.display, stage.window, 8, 8, 24);
  const int list[] = {GLX_TEXTURE_TARGET_EXT, GLX_TEXTURE_2D_EXT, GLX_TEXTURE_FORMAT_EXT,
                      GLX_TEXTURE_FORMAT_RGB_EXT, None};
  const GLXPixmap source = glXCreatePixmap(stage.display, stage.config, pixmap, list);
  glBindTexture(GL_TEXTURE_2D, 1);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 3);
  for (const unsigned color : {kRed, kGreen}) {
    FillWithX(stage.display, pixmap, kBlue, 8, 8);
    FillWithX(stage.display, pixmap, color, 4, 2);
    glXBindTexImageEXT(stage.display, source, GLX_FRONT_LEFT_EXT, nullptr);
    Clear();
    DrawTexture();
    glXReleaseTexImageEXT(stage.display, source, GLX_FRONT_LEFT_EXT);
    stage.Present();
  }
}

HAZARD(TakesTurnsWithXOnPixmap) {
  const Stage stage({GLX_DOUBLEBUFFER, False});
  const Pixmap pixmap = XCreatePixmap(stage.display, stage.window, kWidth, kHeight, 24);
  FillWithX(stage.display, pixmap, kBlue, kWidth, kHeight);
  glXMakeCurrent(stage.display, glXCreatePixmap(stage.display, stage.config, pixmap, nullptr),
                 stage.context);
  for (int frame = 0; frame < kFrames; ++frame) {
    if (frame == 1) FillWithX(stage.display, pixmap, kRed, 20, 10);
    glXWaitX();
    glColor3f(0, 0.3F * frame, 0);
    glRectf(0, -1, 1, 0);
    SaveFrame(kWidth, kHeight);
    glFinish();
  }
}

HAZARD(CopiesContext) {
  const Stage first, second({}, &first), third({}, &first);
  XSetErrorHandler([](Display*, XErrorEvent*) { return 0; });  // Mesa cannot do it.
  glXCopyContext(first.display, first.context, second.context, GL_CURRENT_BIT);
  third.PresentScenes(1);
}

HAZARD(AsksGlxForNewerContexts) {
  const Stage stage;
  static int first_error = 0;
  int first_event = 0;
  glXQueryExtension(stage.display, &first_error, &first_event);
  XSetErrorHandler([](Display*, XErrorEvent* event) {
    return printf("error %d, ", event->error_code - first_error);
  });
  for (const auto& [major, profile] : {std::pair(1, GLX_CONTEXT_CORE_PROFILE_BIT_ARB),
                                       std::pair(2, GLX_CONTEXT_COMPATIBILITY_PROFILE_BIT_ARB),
                                       std::pair(2, GLX_CONTEXT_ES2_PROFILE_BIT_EXT)}) {
    const int list[] = {GLX_CONTEXT_MAJOR_VERSION_ARB, major, GLX_CONTEXT_PROFILE_MASK_ARB, profile,
                        None};
    const bool made = glXCreateContextAttribsARB(stage.display, stage.config, nullptr, True, list);
    printf("made %d\n", made);
  }
  const std::string_view extensions = glXQueryExtensionsString(stage.display, 0);
  printf("es %d, attributes %d\n", extensions.find("_es2_") != extensions.npos,
         extensions.find("GLX_ARB_create_context ") != extensions.npos);
  stage.PresentScenes(1);
}

}  // namespace
}  // namespace hazards
