/* As many million GL calls as the argument says, in frames of small triangles that never repeat. */
#include <GL/osmesa.h>
#include <stdlib.h>

enum { kSide = 64, kCallsPerFrame = 100000, kCallsPerTriangle = 4 };

int main(int argc, char** argv) {
  static GLubyte pixels[4 * kSide * kSide];
  const long frames = argc > 1 ? atol(argv[1]) * 1000000 / kCallsPerFrame : 1;
  OSMesaMakeCurrent(OSMesaCreateContext(OSMESA_RGBA, NULL), pixels, GL_UNSIGNED_BYTE, kSide, kSide);
  for (long frame = 0; frame < frames; ++frame) {
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < kCallsPerFrame / kCallsPerTriangle; ++i) {
      const float x = (float)(i % 128) / 64 - 1, y = (float)(i % 125) / 64 - 1;
      glColor3f((float)frame / (float)frames, x, y);
      glVertex2f(x, y);
      glVertex2f(x + 0.03F, y);
      glVertex2f(x, y + 0.03F);
    }
    glEnd();
    glFinish();
  }
  return 0;
}
