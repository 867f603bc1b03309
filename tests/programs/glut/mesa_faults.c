// The shortest way to each fault of Mesa that docs/materials-and-maps.md lists.
//   mesa_faults NAME
#include <GL/glut.h>
#include <stdlib.h>
#include <string.h>

static const GLfloat kRed[] = {1, 0, 0, 1}, kGreen[] = {0, 1, 0, 1};

static void Diffuse(const GLfloat* color) { glMaterialfv(GL_FRONT, GL_DIFFUSE, color); }

static void AskForDiffuse(void) {
  GLfloat color[4];
  glGetMaterialfv(GL_FRONT, GL_DIFFUSE, color);
}

// A point, with a material before its vertex and perhaps one after.
static void Point(const GLfloat* before, const GLfloat* after) {
  glBegin(GL_POINTS);
  Diffuse(before);
  glVertex2f(0, 0);
  if (after != NULL) Diffuse(after);
  glEnd();
}

static void CallPoint(const GLfloat* before, const GLfloat* after) {
  glNewList(1, GL_COMPILE);
  Point(before, after);
  glEndList();
  glCallList(1);
}

static void CallMap(GLenum target, GLint stride) {
  glNewList(1, GL_COMPILE);
  glMap1f(target, 0, 1, stride, 2, kRed);
  glEndList();
  glCallList(1);
}

static void ColorBeforeColorMaterial(void) {
  glEnable(GL_COLOR_MATERIAL);
  glColor4fv(kRed);
  glColorMaterial(GL_FRONT, GL_EMISSION);
}

static void MaterialBeforeTracking(void) {
  Diffuse(kRed);
  glEnable(GL_COLOR_MATERIAL);
}

static void ListedMaterialOverColor(void) {
  glEnable(GL_COLOR_MATERIAL);
  CallPoint(kRed, NULL);
}

static void ValueBeforeList(void) {
  glNewList(1, GL_COMPILE);
  Diffuse(kGreen);
  Point(kRed, NULL);
  glEndList();
  glCallList(1);
}

static void ValueAfterLastVertex(void) { CallPoint(kRed, kGreen); }

static void MisreadList(void) {
  glNewList(1, GL_COMPILE);
  for (int i = 0; i < 8; ++i) Point(kRed, NULL);
  glDisable(GL_FOG);
  glBegin(GL_LINES);
  glVertex2f(0, 0);
  glColor4fv(kGreen);
  glVertex2f(1, 1);
  glEnd();
  glEndList();
  glCallList(1);
}

static void RepeatedMaterial(void) {
  glNewList(1, GL_COMPILE);
  glEnable(GL_COLOR_MATERIAL);
  Diffuse(kRed);
  glDisable(GL_COLOR_MATERIAL);
  Diffuse(kRed);
  glEndList();
  glCallList(1);
}

static void DeferredPrimitive(void) {
  glNewList(1, GL_COMPILE_AND_EXECUTE);
  Point(kRed, NULL);
  AskForDiffuse();
  glEndList();
}

static void PoppedColor(void) {
  glEnable(GL_COLOR_MATERIAL);
  glPushAttrib(GL_CURRENT_BIT);
  glColor4fv(kRed);
  glRectf(0, 0, 1, 1);
  glPopAttrib();
}

static void DrawLit(void) {
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glClear(GL_COLOR_BUFFER_BIT);
  glRectf(-1, -1, 1, 1);
  glFinish();
  glColor4fv(kGreen);  // So that only the picture shows the fault.
}

static void DrawnWithPoppedColor(void) {
  PoppedColor();
  DrawLit();
}

static void DrawnWithMaterialBeforeTracking(void) {
  MaterialBeforeTracking();
  DrawLit();
}

// An inverted box over a red frame, as a selection is drawn.
static void UnswappedFront(void) {
  glClearColor(1, 0, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  glutSwapBuffers();
  glDrawBuffer(GL_FRONT);
  glEnable(GL_COLOR_LOGIC_OP);
  glLogicOp(GL_INVERT);
  glRectf(0, 0, 1, 1);
  glFlush();
}

static void MapTarget(void) { CallMap(GL_LEFT, 1); }

static void MapStride(void) {
  GLint order;
  CallMap(GL_MAP1_VERTEX_3, 1);
  glGetMapiv(GL_MAP1_VERTEX_3, GL_ORDER, &order);
}

static const struct {
  const char* name;
  void (*run)(void);
} kFaults[] = {{"ColorBeforeColorMaterial", ColorBeforeColorMaterial},
               {"MaterialBeforeTracking", MaterialBeforeTracking},
               {"ListedMaterialOverColor", ListedMaterialOverColor},
               {"ValueBeforeList", ValueBeforeList},
               {"ValueAfterLastVertex", ValueAfterLastVertex},
               {"MisreadList", MisreadList},
               {"RepeatedMaterial", RepeatedMaterial},
               {"DeferredPrimitive", DeferredPrimitive},
               {"PoppedColor", PoppedColor},
               {"DrawnWithPoppedColor", DrawnWithPoppedColor},
               {"DrawnWithMaterialBeforeTracking", DrawnWithMaterialBeforeTracking},
               {"UnswappedFront", UnswappedFront},
               {"MapTarget", MapTarget},
               {"MapStride", MapStride}};

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  const int swaps = argc == 2 && strcmp(argv[1], "UnswappedFront") == 0;
  glutInitDisplayMode(swaps ? GLUT_DOUBLE : GLUT_SINGLE);
  glutCreateWindow("faults");
  for (size_t i = 0; argc == 2 && i < sizeof kFaults / sizeof *kFaults; ++i) {
    if (strcmp(argv[1], kFaults[i].name) != 0) continue;
    kFaults[i].run();
    AskForDiffuse();
    glGetError();
    return EXIT_SUCCESS;
  }
  return EXIT_FAILURE;
}
