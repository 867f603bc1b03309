// Draws from freeglut's main loop, with its text.
#include <GL/freeglut.h>

#include "tests/hazards/scene.h"

static void Draw(void) {
  static int frame = 0;
  DrawScene(frame);
  glRasterPos2f(-0.9F, 0.6F);
  glutBitmapCharacter(GLUT_BITMAP_9_BY_15, 'g');
  SaveFrame(kWidth, kHeight);
  glutSwapBuffers();
  if (++frame == kFrames) exit(0);
  glutPostRedisplay();
}

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  glutInitDisplayMode(GLUT_RGB | GLUT_DOUBLE);
  glutInitWindowSize(kWidth, kHeight);
  glutCreateWindow("");
  glutDisplayFunc(Draw);
  glutMainLoop();
  return 1;
}
