// Draws with a shader, which the reference lacks. $DOT is the green of one pixel, and $RED the red
// of all the others. It shows two frames, or with $READ only reads them back.
#include <GL/glx.h>
#include <stdio.h>
#include <stdlib.h>

static const char* Setting(const char* name) {
  const char* const value = getenv(name);
  return value != NULL ? value : "0";
}

int main(void) {
  Display* const display = XOpenDisplay(NULL);
  XVisualInfo* const visual =
      glXChooseVisual(display, 0, (int[]){GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, None});
  const Window root = DefaultRootWindow(display);
  XSetWindowAttributes attributes = {.colormap =
                                         XCreateColormap(display, root, visual->visual, AllocNone)};
  const Window window = XCreateWindow(display, root, 0, 0, 64, 64, 0, visual->depth, InputOutput,
                                      visual->visual, CWColormap | CWBorderPixel, &attributes);
  XMapWindow(display, window);
  glXMakeCurrent(display, window, glXCreateContext(display, visual, NULL, True));

  char text[256];
  snprintf(text, sizeof text,
           "void main() { gl_FragColor = gl_FragCoord.x + gl_FragCoord.y < 1.5 ?"
           " vec4(0, %s, 0, 1) : vec4(%s, 0, 1, 1); }",
           Setting("DOT"), Setting("RED"));
  const GLuint shader = glCreateShader(GL_FRAGMENT_SHADER), program = glCreateProgram();
  glShaderSource(shader, 1, (const char*[]){text}, NULL);
  glCompileShader(shader);
  glAttachShader(program, shader);
  glLinkProgram(program);
  glUseProgram(program);
  for (int frame = 0; frame < 2; ++frame) {
    glRectf(-1, -1, 1, 1);
    static GLubyte pixels[64 * 64 * 4];
    if (getenv("READ") != NULL) {
      glReadPixels(0, 0, 64, 64, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    } else {
      glXSwapBuffers(display, window);
    }
  }
  return 0;
}
