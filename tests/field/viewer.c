// A GLUT viewer that draws only when it is exposed. The file that it is given holds a colour.
#include <GL/glut.h>
#include <stdio.h>

static char colour[16];

static void Draw(void) {
  const GLfloat diffuse[] = {colour[0] == 'r', 0.2f, colour[0] == 'b', 1};
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
  glMaterialfv(GL_FRONT, GL_DIFFUSE, diffuse);
  glutSolidTeapot(0.5);
  glutSwapBuffers();
}

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  FILE* file = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (file == NULL || fgets(colour, sizeof colour, file) == NULL) return 2;
  glutInitDisplayMode(GLUT_DOUBLE | GLUT_DEPTH);
  glutCreateWindow("viewer");
  glScalef(1, 1, -1);
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_LIGHTING);
  glEnable(GL_LIGHT0);
  glutDisplayFunc(Draw);
  glutMainLoop();
}
