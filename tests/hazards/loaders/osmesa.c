// Draws through OSMesa, to a buffer that grows.
#include <GL/osmesa.h>

#include "tests/hazards/scene.h"

int main(void) {
  static GLubyte buffer[4 * 2 * kWidth * kHeight];
  OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
  for (int frame = 0; frame < kFrames; ++frame) {
    const int width = kWidth + 16 * frame;
    OSMesaMakeCurrent(context, buffer, GL_UNSIGNED_BYTE, width, kHeight);
    glViewport(0, 0, width, kHeight);
    DrawScene(frame);
    SaveFrame(width, kHeight);
    glFinish();
    printf("blue %d\n", buffer[2]);
  }
  OSMesaDestroyContext(context);
  return 0;
}
