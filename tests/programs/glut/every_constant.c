// Passes each constant to each parameter that takes one, and asks for the error after each trial.
//   every_constant FILE-OF-NUMBERS

#define GL_GLEXT_PROTOTYPES
#include <GL/glut.h>
#include <stdio.h>
#include <stdlib.h>

#define TRY(calls) \
  do {             \
    calls;         \
    glGetError();  \
  } while (0)

static GLubyte memory[4096];

static void TryState(GLenum name) {
  TRY(glEnable(name));
  TRY(glDisable(name));
  TRY(glEnableClientState(name));
  TRY(glDisableClientState(name));
  TRY(glHint(name, GL_NICEST));
  TRY(glMatrixMode(name));
  TRY(glShadeModel(name));
  TRY(glPolygonMode(GL_FRONT_AND_BACK, name));
  TRY(glLightModeli(name, 1));
  TRY(glFogi(name, GL_EYE_PLANE));
  TRY(glFogi(GL_FOG_MODE, name));
  TRY(glPointParameteri(name, 0));
  TRY(glBlendFunc(name, name); glBlendFunc(GL_ONE, GL_ZERO));
  TRY(glBlendEquation(name); glBlendEquation(GL_FUNC_ADD));
  TRY(glStencilOp(name, name, name));
  TRY(glDrawBuffer(name); glDrawBuffer(GL_FRONT));
  TRY(glReadBuffer(name); glReadBuffer(GL_FRONT));
  TRY(glBeginQuery(name, name + 1); glEndQuery(name));
}

static void TryArrays(GLenum name) {
  TRY(glVertexPointer(4, name, 0, memory));
  TRY(glNormalPointer(name, 0, memory));
  TRY(glColorPointer(4, name, 0, memory));
  TRY(glColorPointer(name, GL_UNSIGNED_BYTE, 0, memory));
  TRY(glSecondaryColorPointer(name, GL_UNSIGNED_BYTE, 0, memory));
  TRY(glSecondaryColorPointer(3, name, 0, memory));
  TRY(glTexCoordPointer(4, name, 0, memory));
  TRY(glFogCoordPointer(name, 0, memory));
  TRY(glIndexPointer(name, 0, memory));
  TRY(glDrawArrays(name, 0, 0));
  TRY(glBindBuffer(name, 1); glBufferData(name, 4, memory, GL_STATIC_DRAW); glBindBuffer(name, 0));
}

static void TryTextures(GLenum name) {
  TRY(glActiveTexture(name); glActiveTexture(GL_TEXTURE0));
  TRY(glClientActiveTexture(name); glClientActiveTexture(GL_TEXTURE0));
  TRY(glBindTexture(name, name + 1); glBindTexture(name, 0));
  TRY(glTexParameteri(GL_TEXTURE_2D, name, 1));
  TRY(glTexParameteri(GL_TEXTURE_2D, name, GL_MIN));
  TRY(glTexParameteri(GL_TEXTURE_2D, name, GL_SKIP_DECODE_EXT));
  TRY(glTexParameteri(GL_TEXTURE_2D, name, GL_STENCIL_INDEX));
  TRY(glTexParameteriv(GL_TEXTURE_2D, name, ((GLint[]){GL_RED, GL_RED, GL_RED, GL_RED})));
  TRY(glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, name));
  TRY(glTexParameteri(GL_TEXTURE_2D, GL_DEPTH_TEXTURE_MODE, name));
  TRY(glTexEnvi(GL_TEXTURE_ENV, name, GL_TEXTURE));
  TRY(glTexEnvi(GL_TEXTURE_ENV, name, GL_SRC_ALPHA));
  TRY(glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, name));
  TRY(glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, name));
  TRY(glTexEnvi(GL_TEXTURE_ENV, GL_SRC0_RGB, name));
  TRY(glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, name));
}

static void TryImages(GLenum name) {
  TRY(glTexImage2D(name, 0, GL_RGBA, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
  TRY(glTexImage3D(name, 0, GL_RGBA, 4, 4, 6, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
  TRY(glTexImage2D(GL_TEXTURE_2D, 0, name, 4, 4, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL));
  TRY(glTexImage2D(GL_TEXTURE_2D, 0, name, 4, 4, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL));
  TRY(glTexImage2D(GL_TEXTURE_2D, 0, name, 4, 4, 0, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, NULL));
  TRY(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, name, GL_UNSIGNED_BYTE, NULL));
  TRY(glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 4, 4, 0, GL_RGB, name, NULL));
  TRY(glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_STENCIL, 4, 4, 0, GL_DEPTH_STENCIL, name, NULL));
  TRY(glRenderbufferStorage(GL_RENDERBUFFER, name, 4, 4));
}

static void TryPixels(GLenum name) {
  TRY(glReadPixels(0, 0, 1, 1, name, GL_UNSIGNED_BYTE, memory));
  TRY(glReadPixels(0, 0, 1, 1, GL_RGBA, name, memory));
  TRY(glCopyPixels(0, 0, 0, 0, name));
  TRY(glBlitFramebuffer(0, 0, 0, 0, 0, 0, 0, 0, GL_COLOR_BUFFER_BIT, name));
  TRY(glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT); glPixelStorei(name, 1); glPopClientAttrib());
  TRY(glPushAttrib(GL_PIXEL_MODE_BIT); glPixelTransferi(name, 1); glPopAttrib());
}

int main(int argc, char** argv) {
  glutInit(&argc, argv);
  glutInitDisplayMode(GLUT_DEPTH | GLUT_STENCIL);
  glutCreateWindow("constants");
  FILE* const file = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (file == NULL) return EXIT_FAILURE;
  GLuint renderbuffer = 0;
  glGenRenderbuffers(1, &renderbuffer);
  glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
  for (char line[16]; fgets(line, sizeof line, file) != NULL;) {
    const GLenum name = strtoul(line, NULL, 10);
    TryState(name);
    TryArrays(name);
    // Mesa crashes on some images in a texture that has had all these parameters.
    const GLuint textures[] = {1 << 20, 1 << 21};
    glBindTexture(GL_TEXTURE_2D, textures[0]);
    TryTextures(name);
    glBindTexture(GL_TEXTURE_2D, textures[1]);
    TryImages(name);
    TRY(glDeleteTextures(2, textures));
    TryPixels(name);
  }
  return fclose(file);
}
