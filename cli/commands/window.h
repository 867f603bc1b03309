// An X11 window that shows frames.
#pragma once

#include <chrono>
#include <memory>
#include <string>

#include "replay/raster/image.h"

namespace gltape::cli {

// The space bar pauses it, and Escape or Q closes it.
class FrameWindow {
 public:
  // Null, with the reason in `error`, where there is no Xlib or no display.
  static std::unique_ptr<FrameWindow> Open(std::string& error);
  ~FrameWindow();

  // Takes the image's size, and at least a sixtieth of a second. False once the user has closed it.
  bool Show(const raster::Image& image, const std::string& title);
  // Until the user closes it.
  void Stay();

 private:
  struct X;

  FrameWindow();
  void Paint();
  void HandleEvent();

  std::unique_ptr<X> x_;
  raster::Image shown_;  // As X has it: top row first, and blue in the low byte.
  std::chrono::steady_clock::time_point due_;
  bool is_paused_ = false, is_closed_ = false;
};

}  // namespace gltape::cli
