// Draws a scene twice, so that its tape has repeated runs. With no argument, lists the scenes.
//   scenes [NAME]
#include <GL/glut.h>
#include <stdio.h>
#include <string.h>

#include "tests/tapes/scenes/scenes.h"

enum { kFrames = 2, kPatterns = 8 };

void DrawSlope(void) {
  glBegin(GL_QUADS);
  for (int corner = 0; corner < 4; ++corner) {
    const GLfloat x = corner == 1 || corner == 2 ? 1 : -1, y = corner < 2 ? -1 : 1;
    const GLfloat w = 1.5f + y / 2;
    glColor4f(0.6f + 0.4f * x, 0.6f + 0.4f * y, 0.7f - 0.3f * x * y, 0.6f + 0.3f * x);
    glNormal3f(0.6f * x, 0.48f * y, 0.64f);
    glTexCoord3f(0.5f + 0.83f * x, 0.5f + 0.91f * y, 0.5f + 0.4f * x * y);
    glVertex4f(0.93f * x, 0.9f * y * w, 0.7f * y * w, w);
  }
  glEnd();
}

void DrawTriangle(void) {
  glBegin(GL_TRIANGLES);
  glColor4f(0.2f, 0.9f, 0.4f, 0.7f);
  glVertex3f(-0.9f, 0.8f, -0.5f);
  glEdgeFlag(GL_FALSE);
  glVertex3f(0.1f, -0.8f, 0.3f);
  glEdgeFlag(GL_TRUE);
  glColor4f(0.9f, 0.3f, 0.1f, 0.4f);
  glVertex3f(0.85f, 0.55f, 0);
  glEnd();
}

const GLubyte* Pattern(void) {
  static GLubyte texels[kPatterns * kPatternSide][kPatternSide][4];
  for (int y = 0; y < COUNT(texels); ++y) {
    for (int x = 0; x < kPatternSide; ++x) {
      const GLubyte texel[] = {(x / 2 + y / 2) % 2 ? 230 : 40, 32 * x, 255 - 27 * y, 250 - 20 * x};
      for (int i = 0; i < 4; ++i) texels[y][x][i] = texel[i];
    }
  }
  return &texels[0][0][0];
}

GLuint NewTexture(GLenum target, GLint filter) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(target, texture);
  glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
  glEnable(target);
  return texture;
}

GLuint NewPatternTexture(GLint format) {
  const GLuint texture = NewTexture(GL_TEXTURE_2D, GL_LINEAR);
  glTexImage2D(GL_TEXTURE_2D, 0, format, kPatternSide, kPatternSide, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               Pattern());
  return texture;
}

static void DrawFrame(const Scene* scene) {
  glClearColor(0.1f, 0.15f, 0.25f, 0.5f);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  for (int cell = 0; cell < kColumns * kRows; ++cell) {
    const int x = cell % kColumns * kCell, y = cell / kColumns * kCell;
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glViewport(x, y, kCell, kCell);
    glScissor(x, y, kCell, kCell);
    glEnable(GL_SCISSOR_TEST);
    glLoadIdentity();
    scene->draw(cell);
    glPopClientAttrib();
    glPopAttrib();
  }
  glutSwapBuffers();
}

static int Show(const Scene* scene, int argc, char** argv) {
  glutInit(&argc, argv);
  glutInitDisplayMode(GLUT_DOUBLE | GLUT_ALPHA | GLUT_DEPTH | GLUT_STENCIL | GLUT_ACCUM);
  glutInitWindowSize(kWidth, kHeight);
  glutCreateWindow(scene->name);
  for (int frame = 0; frame < kFrames; ++frame) DrawFrame(scene);
  const GLenum error = glGetError();
  if (error != GL_NO_ERROR) fprintf(stderr, "%s: OpenGL error %#x\n", scene->name, error);
  return error != GL_NO_ERROR;
}

int main(int argc, char** argv) {
  const Scene* const lists[] = {kGeometryScenes, kTextureScenes, kPixelScenes, NULL};
  for (int i = 0; lists[i] != NULL; ++i) {
    for (const Scene* scene = lists[i]; scene->name != NULL; ++scene) {
      if (argc == 1) {
        puts(scene->name);
      } else if (strcmp(argv[1], scene->name) == 0) {
        return Show(scene, argc, argv);
      }
    }
  }
  if (argc > 1) fprintf(stderr, "There is no scene named %s\n", argv[1]);
  return argc > 1;
}
