// Draws from a library that links OpenGL, in a program that does not.
#include "tests/hazards/loaders/glx_scenes.h"

// A variable with the name of a function that libgltape.so exports.
int glAlphaFuncQCOM = 5;

void DrawFromPlugIn(void) {
  DrawGlxScenes();
  printf("%d\n", ++glAlphaFuncQCOM);
}

// The program has one too, and finds this one with RTLD_NEXT.
int Layer(void) { return 2; }
