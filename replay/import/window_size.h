// The size of a drawable. apitrace does not see windows change, so it is read from the viewports.
#pragma once

#include <optional>

namespace gltape::apitrace {

struct Size {
  bool operator==(const Size&) const = default;
  int width = 0, height = 0;
};

inline constexpr int kLargestSide = 16384;

class WindowSize {
 public:
  // For good: a pbuffer's, or what the user gave.
  void Fix(Size size);
  // An answer of the window system's. A side of 0 stays as it is.
  void Tell(Size size);

  // Something reached that far, so the window grows to hold it.
  void Reach(int x, int y, int width, int height);
  // `may_last` unless a glPopAttrib can take it back.
  void SetViewport(int x, int y, int width, int height, bool may_last);
  void Draw() { has_drawn_ = true; }
  // A window shrinks only if its viewport used to fill it, and this frame had one smaller viewport.
  void EndFrame();

  bool is_known() const { return size_.width > 0 && size_.height > 0; }
  Size get() const { return size_; }

 private:
  Size size_;
  bool is_fixed_ = false;
  // Inset views may stick out of a window. Those seen while its size is certain say how far.
  bool is_just_told_ = false;
  Size overhang_;

  std::optional<Size> viewport_;       // The latest, if it may be the whole window.
  std::optional<Size> only_viewport_;  // Of this frame, if all that was drawn used it.
  bool has_drawn_ = false;
  bool viewport_filled_it_ = false;  // At the end of the frame before.
};

}  // namespace gltape::apitrace
