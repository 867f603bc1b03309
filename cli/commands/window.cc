#include "cli/commands/window.h"

#include <X11/Xlib.h>
#include <X11/Xutil.h>
#include <X11/keysym.h>

#include <algorithm>
#include <thread>

#include "common/base/shared_library.h"

namespace gltape::cli {
namespace {

constexpr std::chrono::microseconds kFramePeriod(16'667);
constexpr int kDepth = 24;

uint32_t SwapRedAndBlue(uint32_t color) {
  return (color & 0xff) << 16 | (color & 0xff00) | (color >> 16 & 0xff);
}

}  // namespace

struct FrameWindow::X {
  SharedLibrary file{"libX11.so.6"};
  GLTAPE_IMPORT(file, XCloseDisplay);
  GLTAPE_IMPORT(file, XCreateSimpleWindow);
  GLTAPE_IMPORT(file, XInitImage);
  GLTAPE_IMPORT(file, XInternAtom);
  GLTAPE_IMPORT(file, XLookupKeysym);
  GLTAPE_IMPORT(file, XMapWindow);
  GLTAPE_IMPORT(file, XNextEvent);
  GLTAPE_IMPORT(file, XOpenDisplay);
  GLTAPE_IMPORT(file, XPending);
  GLTAPE_IMPORT(file, XPutImage);
  GLTAPE_IMPORT(file, XResizeWindow);
  GLTAPE_IMPORT(file, XSelectInput);
  GLTAPE_IMPORT(file, XSetWMProtocols);
  GLTAPE_IMPORT(file, XStoreName);

  Display* display = nullptr;
  Window window = 0;
  Atom close = 0;
};

FrameWindow::FrameWindow() : x_(std::make_unique<X>()) {}

FrameWindow::~FrameWindow() {
  if (x_->display != nullptr) x_->XCloseDisplay(x_->display);
}

std::unique_ptr<FrameWindow> FrameWindow::Open(std::string& error) {
  std::unique_ptr<FrameWindow> opened(new FrameWindow);
  X& x = *opened->x_;
  error = x.file.error();
  if (!error.empty()) return nullptr;
  x.display = x.XOpenDisplay(nullptr);
  if (x.display == nullptr || DefaultDepth(x.display, DefaultScreen(x.display)) != kDepth) {
    error = x.display == nullptr ? "DISPLAY names no X server that answers"
                                 : "the X server's screen does not have 24 bits a pixel";
    return nullptr;
  }
  x.window = x.XCreateSimpleWindow(x.display, DefaultRootWindow(x.display), 0, 0, 1, 1, 0, 0, 0);
  x.XSelectInput(x.display, x.window, ExposureMask | KeyPressMask);
  x.close = x.XInternAtom(x.display, "WM_DELETE_WINDOW", False);
  x.XSetWMProtocols(x.display, x.window, &x.close, 1);
  return opened;
}

bool FrameWindow::Show(const raster::Image& image, const std::string& title) {
  if (image.width != shown_.width || image.height != shown_.height) {
    shown_ = raster::Image(image.width, image.height);
    x_->XResizeWindow(x_->display, x_->window, image.width, image.height);
    x_->XMapWindow(x_->display, x_->window);
  }
  for (int y = 0; y < image.height; ++y) {
    std::transform(image.Row(y), image.Row(y) + image.width, shown_.Row(image.height - 1 - y),
                   SwapRedAndBlue);
  }
  std::this_thread::sleep_until(due_);
  due_ = std::chrono::steady_clock::now() + kFramePeriod;
  Paint();
  x_->XStoreName(x_->display, x_->window, title.c_str());
  while (!is_closed_ && (is_paused_ || x_->XPending(x_->display) != 0)) HandleEvent();
  return !is_closed_;
}

void FrameWindow::Stay() {
  while (!is_closed_ && !shown_.words.empty()) HandleEvent();
}

void FrameWindow::Paint() {
  XImage image{};
  image.width = shown_.width;
  image.height = shown_.height;
  image.format = ZPixmap;
  image.data = reinterpret_cast<char*>(shown_.words.data());
  image.byte_order = image.bitmap_bit_order = LSBFirst;
  image.bitmap_unit = image.bitmap_pad = image.bits_per_pixel = 32;
  image.depth = kDepth;
  x_->XInitImage(&image);
  x_->XPutImage(x_->display, x_->window, DefaultGC(x_->display, DefaultScreen(x_->display)), &image,
                0, 0, 0, 0, image.width, image.height);
}

void FrameWindow::HandleEvent() {
  XEvent event;
  x_->XNextEvent(x_->display, &event);
  if (event.type == Expose && event.xexpose.count == 0) {
    Paint();
  } else if (event.type == ClientMessage) {
    is_closed_ = static_cast<Atom>(event.xclient.data.l[0]) == x_->close;
  } else if (event.type == KeyPress) {
    const KeySym key = x_->XLookupKeysym(&event.xkey, 0);
    if (key == XK_space) is_paused_ = !is_paused_;
    is_closed_ = key == XK_Escape || key == XK_q;
  }
}

}  // namespace gltape::cli
