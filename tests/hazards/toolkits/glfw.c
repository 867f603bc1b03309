// Draws in a GLFW window, with the functions that GLFW, GLEW or libepoxy finds.
#if defined(WITH_glew)
#include <GL/glew.h>
#elif defined(WITH_epoxy)
#include <epoxy/gl.h>
#else
#define GLFW_INCLUDE_GLEXT
#define GL(name) ((__typeof__(&(name)))glfwGetProcAddress(#name))
#endif
#include <GLFW/glfw3.h>

#include "tests/hazards/scene.h"

int main(void) {
  glfwInit();
  GLFWwindow* const window = glfwCreateWindow(kWidth, kHeight, "", NULL, NULL);
  glfwMakeContextCurrent(window);
#ifdef WITH_glew
  if (glewInit() != GLEW_OK) return 1;
#endif
  // GLFW has already cleared the window and swapped.
  GL(glClear)(GL_COLOR_BUFFER_BIT);
  SaveFrame(kWidth, kHeight);
  for (int frame = 0; frame < kFrames; ++frame) {
    glfwPollEvents();
    DrawScene(frame);
    SaveFrame(kWidth, kHeight);
    glfwSwapBuffers(window);
  }
  glfwTerminate();
  return 0;
}
