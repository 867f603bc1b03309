// A turning teapot in fixed-function OpenGL. It knows nothing of gltape.
#include <GL/glut.h>
#include <string.h>

static int wire;

static void Draw(void) {
  static const GLfloat kCopper[] = {0.8f, 0.45f, 0.2f, 1.0f};
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glLoadIdentity();
  gluLookAt(0, 1.5, 4, 0, 0, 0, 0, 1, 0);
  glRotatef(glutGet(GLUT_ELAPSED_TIME) * 0.09f, 0, 1, 0);
  glMaterialfv(GL_FRONT, GL_DIFFUSE, kCopper);
  if (wire) {
    glutWireTeapot(1);
  } else {
    glutSolidTeapot(1);
  }
  glutSwapBuffers();
  glutPostRedisplay();
}

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  wire = argc > 1 && strcmp(argv[1], "--wire") == 0;
  glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE | GLUT_DEPTH);
  glutInitWindowSize(320, 240);
  glutCreateWindow("teapot");
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glMatrixMode(GL_PROJECTION);
  gluPerspective(40, 320.0 / 240, 1, 10);
  glMatrixMode(GL_MODELVIEW);
  glutDisplayFunc(Draw);
  glutMainLoop();
  return 0;
}
