// Draws GLU's NURBS surface or GLUT's teapot, with a material on each side, as it turns.
//   surfaces nurbs|teapot
#include <GL/glut.h>
#include <stdlib.h>
#include <string.h>

enum { kFrames = 3, kOrder = 4, kPoints = 6 };

static int draws_teapot;

static void SetMaterial(GLenum face, GLfloat red, GLfloat green, GLfloat blue, GLfloat shininess) {
  const GLfloat color[] = {red, green, blue, 1}, highlight[] = {0.9f, 0.9f, 0.7f, 1};
  glMaterialfv(face, GL_AMBIENT_AND_DIFFUSE, color);
  glMaterialfv(face, GL_SPECULAR, highlight);
  glMaterialf(face, GL_SHININESS, shininess);
}

// A rational sheet with waves, so that both of its sides show.
static void DrawNurbs(void) {
  GLfloat knots[kPoints + kOrder] = {0, 0, 0, 0, 1, 2, 3, 3, 3, 3};
  GLfloat points[kPoints][kPoints][4];
  for (int u = 0; u < kPoints; ++u) {
    for (int v = 0; v < kPoints; ++v) {
      const GLfloat weight = (u + v) % 3 == 0 ? 1.5f : 1;
      points[u][v][0] = weight * (u - 2.5f) * 0.6f;
      points[u][v][1] = weight * (v - 2.5f) * 0.6f;
      points[u][v][2] = weight * ((u / 2 + v / 3) % 2 == 0 ? 0.9f : -0.9f);
      points[u][v][3] = weight;
    }
  }
  GLUnurbs* const nurbs = gluNewNurbsRenderer();
  gluNurbsProperty(nurbs, GLU_SAMPLING_TOLERANCE, 15);
  glEnable(GL_AUTO_NORMAL);
  gluBeginSurface(nurbs);
  gluNurbsSurface(nurbs, kPoints + kOrder, knots, kPoints + kOrder, knots, kPoints * 4, 4,
                  &points[0][0][0], kOrder, kOrder, GL_MAP2_VERTEX_4);
  gluEndSurface(nurbs);
  gluDeleteNurbsRenderer(nurbs);
}

// Cut open, so that its inside shows.
static void DrawTeapot(void) {
  const GLdouble cut[] = {0, -1, -1, 0.9};
  glClipPlane(GL_CLIP_PLANE0, cut);
  glEnable(GL_CLIP_PLANE0);
  glFrontFace(GL_CW);  // As GLUT winds it.
  glutSolidTeapot(1.3);
}

static void SetUpScene(void) {
  const GLfloat position[] = {2, 3, 2, 1};
  glMatrixMode(GL_PROJECTION);
  gluPerspective(40, 4.0 / 3, 1, 20);
  glMatrixMode(GL_MODELVIEW);
  glLightfv(GL_LIGHT0, GL_POSITION, position);
  glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
  glEnable(GL_LIGHT0);
  glEnable(GL_LIGHTING);
  glEnable(GL_DEPTH_TEST);
  SetMaterial(GL_FRONT, 0.8f, 0.2f, 0.1f, 40);
  SetMaterial(GL_BACK, 0.1f, 0.4f, 0.9f, 8);
}

static void Display(void) {
  SetUpScene();
  for (int frame = 0; frame < kFrames; ++frame) {
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glLoadIdentity();
    glTranslatef(0, 0, -6);
    glRotatef(20 + 35.0f * frame, 1, 0.4f, 0);
    (draws_teapot ? DrawTeapot : DrawNurbs)();
    glutSwapBuffers();
  }
  exit(EXIT_SUCCESS);
}

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  draws_teapot = argc > 1 && strcmp(argv[1], "teapot") == 0;
  glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
  glutInitWindowSize(400, 300);
  glutCreateWindow("surfaces");
  glutDisplayFunc(Display);
  glutMainLoop();
}
