// Draws in a Qt 5 window. Qt's GLX code is a plug-in.
#include <QGuiApplication>
#include <QOpenGLContext>
#include <QWindow>

#include "tests/hazards/scene.h"

int main(int argc, char** argv) {
  const QGuiApplication application(argc, argv);
  QWindow window;
  window.setSurfaceType(QSurface::OpenGLSurface);
  window.resize(kWidth, kHeight);
  window.show();
  while (!window.isExposed()) QGuiApplication::processEvents(QEventLoop::WaitForMoreEvents);
  QOpenGLContext context;
  context.create();
  for (int frame = 0; frame < kFrames; ++frame) {
    context.makeCurrent(&window);
    DrawScene(frame);
    SaveFrame(kWidth, kHeight);
    context.swapBuffers(&window);
  }
  return 0;
}
