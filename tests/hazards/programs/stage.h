// What the hazard programs share. They are one executable: `hazard NAME` runs one of them.
#pragma once

#include <GL/glx.h>

#include <cstddef>
#include <initializer_list>

#include "tests/hazards/scene.h"

// Defines a program.
#define HAZARD(name)                                                              \
  void name();                                                                    \
  [[maybe_unused]] const bool name##_registered = hazards::Register(#name, name); \
  void name()

namespace hazards {

bool Register(const char* name, void (*program)());

// The word after the program's name.
const char* Argument();

Display* OpenDisplay();
// Double-buffered RGBA for windows, pbuffers and pixmaps, unless `attributes` say otherwise.
GLXFBConfig ChooseConfig(Display* display, std::initializer_list<int> attributes = {});

// A window with a context that is current.
struct Stage {
  explicit Stage(std::initializer_list<int> attributes = {}, const Stage* share = nullptr);

  void MakeCurrent() const;
  void Release() const;
  void Resize(int new_width, int new_height);
  // Saves the frame, and swaps.
  void Present() const;
  void PresentScenes(int count = kFrames) const;

  Display* display;
  GLXFBConfig config;
  Window window;
  GLXContext context;
  int width = kWidth, height = kHeight;
};

// Memory between stretches that cannot be read. It ends at the end of a page.
void* GuardedBytes(size_t size);
template <typename T>
T* Guarded(std::initializer_list<T> values) {
  T* const memory = static_cast<T*>(GuardedBytes(values.size() * sizeof(T)));
  for (size_t i = 0; i < values.size(); ++i) memory[i] = values.begin()[i];
  return memory;
}
inline void* Unreadable() { return GuardedBytes(0); }

inline constexpr unsigned kRed = 0xff0000, kGreen = 0x00ff00, kBlue = 0x0000ff;

void Clear();
void ClearTo(unsigned color);
// The bottom left pixel, as OpenGL reads it and as the X server has it.
unsigned ReadCorner();
unsigned long ShownCorner(Display* display, Drawable drawable);
void PrintError(const char* after);

// A texture of 2 by 2 texels, all of one colour.
void FillTexture(GLuint texture, GLubyte red, GLubyte green, GLubyte blue);
// Covers the middle of the window with the bound texture.
void DrawTexture();

}  // namespace hazards
