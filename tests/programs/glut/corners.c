// Little-used corners of OpenGL. Each ends a frame.
//   corners NAME [TEXT]

#define GL_GLEXT_PROTOTYPES
#include <GL/freeglut.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static const char* text = "";

static const GLfloat kLeft[] = {-1, -1, 0, -1, -1, 1}, kRight[] = {0, -1, 1, -1, 1, 1};
static const GLfloat kColors[] = {1, 0, 0, 0, 0, 1, 0, 1, 0};

static void Triangle(const GLfloat* corners) {
  glEnableClientState(GL_VERTEX_ARRAY);
  glVertexPointer(2, GL_FLOAT, 0, corners);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void Annotations(void) {
  void (*const marker)(GLsizei, const void*) =
      (void (*)(GLsizei, const void*))glutGetProcAddress("glStringMarkerGREMEDY");
  glEnable(GL_DEBUG_OUTPUT);
  glDebugMessageCallback(NULL, NULL);
  glUseProgram(0);
  glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 7, -1, text);
  glBindTexture(GL_TEXTURE_2D, 1);
  glObjectLabel(GL_TEXTURE, 1, 4, "wood grain");
  marker(0, "halfway");
  Triangle(kLeft);
  glPopDebugGroup();
  glGetError();
}

static void UsedProgram(void) { glUseProgram(glCreateProgram()); }

static void SwitchedArray(void) {
  glColorPointer(3, GL_FLOAT, 0, kColors);
  Triangle(kLeft);
  glEnable(GL_COLOR_ARRAY);
  Triangle(kLeft);
}

static void ArraySwitchedByAList(void) {
  glColorPointer(3, GL_FLOAT, 0, kColors);
  glNewList(1, GL_COMPILE);
  glEnable(GL_COLOR_ARRAY);
  glEndList();
  Triangle(kLeft);
  glCallList(1);
  glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void FreedArray(void) {
  void* const colors = mmap(NULL, 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  glColorPointer(3, GL_FLOAT, 0, colors);
  glEnable(GL_COLOR_ARRAY);
  Triangle(kLeft);
  glDisable(GL_COLOR_ARRAY);
  munmap(colors, 1);
  glBegin(GL_TRIANGLES);
  for (int i = 0; i < 3; ++i) glArrayElement(i);
  glEnd();
}

static void ColoredTriangle(void) {
  glColorPointer(3, GL_FLOAT, 0, kColors);
  glEnableClientState(GL_COLOR_ARRAY);
  Triangle(kLeft);
  glDisableClientState(GL_COLOR_ARRAY);
}

static void ColorAfterExecutedList(void) {
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  ColoredTriangle();
  glEndList();
  Triangle(kRight);
}

static void ColorAfterCalledList(void) {
  glNewList(1, GL_COMPILE);
  ColoredTriangle();
  glEndList();
  glCallList(1);
  Triangle(kRight);
}

static void ColorWithinAList(void) {
  glNewList(1, GL_COMPILE);
  ColoredTriangle();
  Triangle(kRight);
  glScalef(0.5f, 0.5f, 1);
  Triangle(kRight);
  glEndList();
  glCallList(1);
}

static void DepthClamp(void) {
  glEnable(GL_DEPTH_CLAMP);
  glTranslatef(0, 0, 5);
  Triangle(kLeft);
}

// Only texture unit 0 has maps.
static void RefusedMap(void) {
  glActiveTexture(GL_TEXTURE1);
  glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 3, kColors);
  glActiveTexture(GL_TEXTURE0);
  glutSwapBuffers();
  glClear(GL_COLOR_BUFFER_BIT);
}

// Prints what it is shown.
static void Limits(void) {
  GLint samples = 0, width = -1;
  GLint64 size = 0;
  GLfloat points[2] = {0};
  GLboolean stereo = GL_TRUE;
  glGetIntegerv(GL_MAX_SAMPLES, &samples);
  glGetInteger64v(GL_MAX_TEXTURE_SIZE, &size);
  glGetFloatv(GL_ALIASED_POINT_SIZE_RANGE, points);
  glGetBooleanv(GL_STEREO, &stereo);
  glGetTexLevelParameteriv(GL_PROXY_TEXTURE_2D, 0, GL_TEXTURE_WIDTH, &width);
  printf("%d %ld %g-%g %d %d\n", samples, size, points[0], points[1], stereo, width);
}

static const struct {
  const char* name;
  void (*run)(void);
} kCorners[] = {{"Annotations", Annotations},
                {"UsedProgram", UsedProgram},
                {"SwitchedArray", SwitchedArray},
                {"ArraySwitchedByAList", ArraySwitchedByAList},
                {"FreedArray", FreedArray},
                {"ColorAfterExecutedList", ColorAfterExecutedList},
                {"ColorAfterCalledList", ColorAfterCalledList},
                {"ColorWithinAList", ColorWithinAList},
                {"DepthClamp", DepthClamp},
                {"RefusedMap", RefusedMap},
                {"Limits", Limits}};

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  glutInitDisplayMode(GLUT_DOUBLE);
  glutCreateWindow("corners");
  if (argc > 2) text = argv[2];
  for (size_t i = 0; argc >= 2 && i < sizeof kCorners / sizeof *kCorners; ++i) {
    if (strcmp(argv[1], kCorners[i].name) != 0) continue;
    glClear(GL_COLOR_BUFFER_BIT);
    kCorners[i].run();
    glutSwapBuffers();
    return EXIT_SUCCESS;
  }
  return EXIT_FAILURE;
}
