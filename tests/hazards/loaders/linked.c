// Links its OpenGL, in whichever libraries.
#include "tests/hazards/loaders/glx_scenes.h"

// Loaders keep pointers under such names, and it is one that libgltape.so exports.
int glAlphaFuncQCOM = 5;

int main(void) {
  DrawGlxScenes();
  printf("%d\n", ++glAlphaFuncQCOM);
  return 0;
}
