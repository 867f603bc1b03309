#include "tests/hazards/programs/stage.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>
#include <vector>

#include "tests/hazards/x_window.h"

namespace hazards {
namespace {

struct Program {
  const char* name;
  void (*run)();
};

std::vector<Program>& Programs() {
  static std::vector<Program> programs;
  return programs;
}

const char* argument = "";

[[noreturn]] void GiveUp(const char* reason) {
  fprintf(stderr, "hazard: %s\n", reason);
  exit(99);
}

}  // namespace

bool Register(const char* name, void (*program)()) {
  Programs().push_back({name, program});
  return true;
}

const char* Argument() { return argument; }

Display* OpenDisplay() {
  Display* const display = XOpenDisplay(nullptr);
  if (display == nullptr) GiveUp("no display");
  return display;
}

GLXFBConfig ChooseConfig(Display* display, std::initializer_list<int> attributes) {
  std::vector<int> list = {GLX_RED_SIZE,      8,
                           GLX_DOUBLEBUFFER,  True,
                           GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT | GLX_PBUFFER_BIT | GLX_PIXMAP_BIT};
  for (const int word : attributes) list.push_back(word);
  list.push_back(None);
  int count = 0;
  GLXFBConfig* const configs = glXChooseFBConfig(display, 0, list.data(), &count);
  if (count == 0) GiveUp("no such config");
  return configs[0];
}

Stage::Stage(std::initializer_list<int> attributes, const Stage* share)
    : display(share != nullptr ? share->display : OpenDisplay()),
      config(ChooseConfig(display, attributes)),
      window(OpenXWindow(display, glXGetVisualFromFBConfig(display, config), kWidth, kHeight)),
      context(glXCreateNewContext(display, config, GLX_RGBA_TYPE,
                                  share != nullptr ? share->context : nullptr, True)) {
  MakeCurrent();
}

void Stage::MakeCurrent() const {
  if (!glXMakeCurrent(display, window, context)) GiveUp("cannot make the context current");
}

void Stage::Release() const { glXMakeCurrent(display, None, nullptr); }

void Stage::Resize(int new_width, int new_height) {
  XResizeWindow(display, window, width = new_width, height = new_height);
  XSync(display, False);
}

void Stage::Present() const {
  SaveFrame(width, height);
  glXSwapBuffers(display, window);
}

void Stage::PresentScenes(int count) const {
  for (int frame = 0; frame < count; ++frame) {
    DrawScene(frame);
    Present();
  }
}

void* GuardedBytes(size_t size) {
  constexpr size_t kGuard = size_t{1} << 20;
  const size_t page = getpagesize(), usable = (size + page - 1) / page * page;
  auto* const all = static_cast<char*>(
      mmap(nullptr, usable + 2 * kGuard, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  mprotect(all + kGuard, usable, PROT_READ | PROT_WRITE);
  return all + kGuard + usable - size;
}

void Clear() {
  glClearColor(0.1F, 0.1F, 0.3F, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

void ClearTo(unsigned color) {
  glClearColor((color >> 16) / 255.0F, (color >> 8 & 255) / 255.0F, (color & 255) / 255.0F, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

unsigned ReadCorner() {
  GLubyte rgba[4] = {};
  glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
  return rgba[0] << 16 | rgba[1] << 8 | rgba[2];
}

unsigned long ShownCorner(Display* display, Drawable drawable) {
  XImage* const image = XGetImage(display, drawable, 0, kHeight - 1, 1, 1, AllPlanes, ZPixmap);
  const unsigned long color = XGetPixel(image, 0, 0) & 0xffffff;
  XDestroyImage(image);
  return color;
}

void PrintError(const char* after) { printf("%s: %#x\n", after, glGetError()); }

void FillTexture(GLuint texture, GLubyte red, GLubyte green, GLubyte blue) {
  const GLubyte texel[] = {red, green, blue, 255};
  GLubyte texels[4][4];
  for (auto& each : texels) memcpy(each, texel, sizeof texel);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

void DrawTexture() {
  glEnable(GL_TEXTURE_2D);
  glColor3f(1, 1, 1);
  glBegin(GL_QUADS);
  for (int corner = 0; corner < 4; ++corner) {
    const GLfloat s = corner == 1 || corner == 2, t = corner >= 2;
    glTexCoord2f(s, t);
    glVertex2f(s - 0.5F, t - 0.5F);
  }
  glEnd();
  glDisable(GL_TEXTURE_2D);
}

}  // namespace hazards

int main(int argc, char** argv) {
  setvbuf(stdout, nullptr, _IONBF, 0);
  if (argc > 2) hazards::argument = argv[2];
  for (const hazards::Program& program : hazards::Programs()) {
    if (argc < 2 || strcmp(argv[1], program.name) != 0) continue;
    program.run();
    return 0;
  }
  hazards::GiveUp("no such program");
}
