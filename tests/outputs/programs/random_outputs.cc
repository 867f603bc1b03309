// random_outputs SEED: threads that each draw on some drawables, and let the pictures leave OpenGL
// in random ways. The seed also chooses one picture, whose way it prints.
//
//   $CHANGE  if set, changes one pixel of that picture
//   $TURNS   seeds the order in which threads and drawables take turns, which changes no picture
#include <GL/glx.h>

#include <algorithm>
#include <array>
#include <condition_variable>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <random>
#include <thread>
#include <vector>

namespace {

constexpr int kSide = 24;

enum class Way {
  kSwap,
  kPartialSwap,
  kFront,
  kColor,
  kDepth,
  kStencil,
  kTiles,
  kPackBuffer,
  kObject,
  kTexture,
  kUnshown
};
constexpr std::array kWayNames = {"swap",  "partial swap", "front",  "colour",  "depth",  "stencil",
                                  "tiles", "pack buffer",  "object", "texture", "unshown"};
enum class Kind { kWindow, kMultisampledWindow, kSingleWindow, kPbuffer, kPixmap };
constexpr std::array kKindNames = {"window", "multisampled window", "single-buffered window",
                                   "pbuffer", "pixmap"};

struct Picture {
  Way way;
  int number;
  bool is_changed = false;
};

struct Canvas {
  bool has_back() const { return kind <= Kind::kMultisampledWindow; }

  Kind kind{};
  size_t thread = 0;
  std::vector<Picture> pictures;
  GLXDrawable drawable = 0;
  GLXContext context = nullptr;
};

Display* display = nullptr;

void Open(Canvas& canvas, int place) {
  const int type = canvas.kind == Kind::kPbuffer  ? GLX_PBUFFER_BIT
                   : canvas.kind == Kind::kPixmap ? GLX_PIXMAP_BIT
                                                  : GLX_WINDOW_BIT;
  const int wanted[] = {GLX_DRAWABLE_TYPE,
                        type,
                        GLX_DOUBLEBUFFER,
                        canvas.has_back() ? True : False,
                        GLX_RED_SIZE,
                        8,
                        GLX_DEPTH_SIZE,
                        24,
                        GLX_STENCIL_SIZE,
                        8,
                        GLX_SAMPLES,
                        canvas.kind == Kind::kMultisampledWindow ? 4 : 0,
                        None};
  int count = 0;
  GLXFBConfig* const configs = glXChooseFBConfig(display, 0, wanted, &count);
  GLXFBConfig config = *std::find_if(configs, configs + count, [](GLXFBConfig one) {
    return glXGetVisualFromFBConfig(display, one) != nullptr;
  });
  const XVisualInfo* const visual = glXGetVisualFromFBConfig(display, config);
  const Window root = DefaultRootWindow(display);
  if (canvas.kind == Kind::kPbuffer) {
    const int size[] = {GLX_PBUFFER_WIDTH, kSide, GLX_PBUFFER_HEIGHT, kSide, None};
    canvas.drawable = glXCreatePbuffer(display, config, size);
  } else if (canvas.kind == Kind::kPixmap) {
    const Pixmap pixmap = XCreatePixmap(display, root, kSide, kSide, visual->depth);
    canvas.drawable = glXCreatePixmap(display, config, pixmap, nullptr);
  } else {
    XSetWindowAttributes attributes{};
    attributes.colormap = XCreateColormap(display, root, visual->visual, AllocNone);
    canvas.drawable =
        XCreateWindow(display, root, place * kSide, 0, kSide, kSide, 0, visual->depth, InputOutput,
                      visual->visual, CWColormap | CWBorderPixel, &attributes);
    XMapWindow(display, canvas.drawable);
  }
  canvas.context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, nullptr, True);
  XSync(display, False);
}

// Only what the way shows is changed, so that nothing else can give the change away.
void Paint(const Picture& picture) {
  const auto clear = [&](int number) {
    glClearColor(static_cast<float>(number % 16) / 15, static_cast<float>(number >> 4) / 15, 0.6f,
                 1);
    glClearDepth(number / 256.0);
    glClearStencil(number);
  };
  clear(picture.number);
  glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
  glEnable(GL_SCISSOR_TEST);
  glScissor(kSide - 5, 7, 1, 1);
  clear(picture.is_changed ? 201 : 200);
  glClear(picture.way == Way::kDepth     ? GL_DEPTH_BUFFER_BIT
          : picture.way == Way::kStencil ? GL_STENCIL_BUFFER_BIT
                                         : GL_COLOR_BUFFER_BIT);
  glDisable(GL_SCISSOR_TEST);
}

void ShowThroughObject(const Picture& picture, void* memory) {
  GLuint texture = 0, framebuffer = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, kSide, kSide, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  Paint(picture);
  if (picture.way == Way::kObject)
    glReadPixels(0, 0, kSide, kSide, GL_BGRA, GL_UNSIGNED_BYTE, memory);
  glDeleteFramebuffers(1, &framebuffer);
  if (picture.way == Way::kTexture) glGetTexImage(GL_TEXTURE_2D, 0, GL_RGB, GL_FLOAT, memory);
  glDeleteTextures(1, &texture);
}

void Read(Way way, void* memory) {
  constexpr int kHalf = kSide / 2;
  if (way == Way::kDepth)
    return glReadPixels(0, 0, kSide, kSide, GL_DEPTH_COMPONENT, GL_FLOAT, memory);
  if (way == Way::kStencil) {
    return glReadPixels(0, 0, kSide, kSide, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, memory);
  }
  if (way == Way::kColor)
    return glReadPixels(-2, 3, kSide, kSide, GL_RGB, GL_UNSIGNED_BYTE, memory);
  GLuint buffer = 0;
  if (way == Way::kPackBuffer) {
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, buffer);
    glBufferData(GL_PIXEL_PACK_BUFFER, GLsizeiptr{4} * kSide * kSide, nullptr, GL_STREAM_READ);
    glReadPixels(0, 0, kSide, kSide, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    return glDeleteBuffers(1, &buffer);
  }
  glPushClientAttrib(GL_CLIENT_PIXEL_STORE_BIT);
  glPixelStorei(GL_PACK_ROW_LENGTH, kSide);
  for (int tile = 0; tile < 4; ++tile) {
    const int x = tile % 2 * kHalf, y = tile / 2 * kHalf;
    glPixelStorei(GL_PACK_SKIP_PIXELS, x);
    glPixelStorei(GL_PACK_SKIP_ROWS, y);
    glReadPixels(x, y, kHalf, kHalf, GL_RGBA, GL_UNSIGNED_BYTE, memory);
  }
  glPopClientAttrib();
}

void Show(const Canvas& canvas, const Picture& picture) {
  std::vector<float> memory(size_t{4} * kSide * kSide);
  glXMakeContextCurrent(display, canvas.drawable, canvas.drawable, canvas.context);
  if (picture.way == Way::kObject || picture.way == Way::kTexture) {
    return ShowThroughObject(picture, memory.data());
  }
  glDrawBuffer(picture.way == Way::kFront || !canvas.has_back() ? GL_FRONT : GL_BACK);
  Paint(picture);
  if (picture.way == Way::kSwap) {
    canvas.has_back() ? glXSwapBuffers(display, canvas.drawable) : glFinish();
  } else if (picture.way == Way::kPartialSwap) {
    const auto copy = reinterpret_cast<PFNGLXCOPYSUBBUFFERMESAPROC>(
        glXGetProcAddress(reinterpret_cast<const GLubyte*>("glXCopySubBufferMESA")));
    copy(display, canvas.drawable, kSide / 2, 0, kSide / 2, kSide);
  } else if (picture.way == Way::kFront) {
    glFlush();
  } else if (picture.way != Way::kUnshown) {
    Read(picture.way, memory.data());
    Paint({Way::kColor, 0});
    if (!canvas.has_back()) glFlush();
  }
}

std::vector<Canvas> MakePlan(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](size_t count) { return random() % count; };
  const size_t threads = 1 + seed % 3;
  std::vector<Canvas> canvases(threads + below(3));
  const auto chosen_way = static_cast<Way>(seed % kWayNames.size());
  int number = 0;
  for (size_t i = 0; i < canvases.size(); ++i) {
    Canvas& canvas = canvases[i];
    canvas.thread = i % threads;
    canvas.kind = static_cast<Kind>(i == 0 ? seed % kKindNames.size() : below(kKindNames.size()));
    if (i == 0 && chosen_way == Way::kPartialSwap) canvas.kind = Kind::kWindow;
    for (size_t count = 2 + below(4); count > 0; --count) {
      const auto way = static_cast<Way>(below(static_cast<int>(Way::kUnshown)));
      const bool can = way != Way::kPartialSwap || canvas.kind == Kind::kWindow;
      canvas.pictures.push_back({can ? way : Way::kSwap, ++number});
    }
    if (i != 0 && below(2) == 0) canvas.pictures.push_back({Way::kUnshown, ++number});
  }
  std::vector<Picture>& pictures = canvases[0].pictures;
  const size_t place = chosen_way == Way::kUnshown ? pictures.size() : below(pictures.size());
  pictures.insert(pictures.begin() + place,
                  {chosen_way, ++number, std::getenv("CHANGE") != nullptr});
  std::printf("%s of a %s, with %zu drawables on %zu threads\n",
              kWayNames[static_cast<int>(chosen_way)],
              kKindNames[static_cast<int>(canvases[0].kind)], canvases.size(), threads);
  return canvases;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) return 2;
  XInitThreads();
  display = XOpenDisplay(nullptr);
  std::vector<Canvas> canvases = MakePlan(std::atoi(argv[1]));
  std::vector<size_t> turns;
  for (size_t i = 0; i < canvases.size(); ++i)
    turns.insert(turns.end(), canvases[i].pictures.size(), i);
  const char* const order = std::getenv("TURNS");
  std::mt19937 random(order != nullptr ? std::atoi(order) : 0);
  for (size_t i = turns.size(); i > 1; --i) std::swap(turns[i - 1], turns[random() % i]);

  std::mutex mutex;
  std::condition_variable passed;
  size_t turn = 0;
  std::vector<size_t> shown(canvases.size());
  const auto work = [&](size_t thread) {
    std::unique_lock lock(mutex);
    for (;; ++turn, passed.notify_all()) {
      passed.wait(lock,
                  [&] { return turn == turns.size() || canvases[turns[turn]].thread == thread; });
      if (turn == turns.size()) return;
      for (size_t i = 0; i < canvases.size(); ++i) {
        if (canvases[i].thread == thread && canvases[i].context == nullptr)
          Open(canvases[i], static_cast<int>(i));
      }
      const Canvas& canvas = canvases[turns[turn]];
      Show(canvas, canvas.pictures[shown[turns[turn]]++]);
    }
  };
  std::vector<std::jthread> threads;
  for (size_t thread = 1; thread <= std::ranges::max(canvases, {}, &Canvas::thread).thread;
       ++thread) {
    threads.emplace_back(work, thread);
  }
  work(0);
}
