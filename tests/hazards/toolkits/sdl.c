// Draws through SDL2, which opens OpenGL itself.
#include <SDL.h>
#include <SDL_opengl.h>

#define GL(name) ((__typeof__(&(name)))SDL_GL_GetProcAddress(#name))
#include "tests/hazards/scene.h"

int main(void) {
  SDL_Init(SDL_INIT_VIDEO);
  SDL_Window* const window = SDL_CreateWindow("", 0, 0, kWidth, kHeight, SDL_WINDOW_OPENGL);
  SDL_GL_CreateContext(window);
  for (int frame = 0; frame < kFrames; ++frame) {
    SDL_PumpEvents();
    DrawScene(frame);
    SaveFrame(kWidth, kHeight);
    SDL_GL_SwapWindow(window);
  }
  SDL_Quit();
  return 0;
}
