// Which of a context's viewports say something about its drawable. Programs set one and only then
// bind what it is meant for, so a viewport counts once it is clear where it is used.
#pragma once

#include <GL/gl.h>

#include <optional>
#include <vector>

#include "replay/import/window_size.h"

namespace gltape::apitrace {

class Viewports {
 public:
  struct Box {
    bool operator==(const Box&) const = default;
    int x, y, width, height;
  };

  // `drawable` is null while a framebuffer object is bound.
  void Set(Box box, WindowSize* drawable);
  // The context turns to a framebuffer object, or to another drawable.
  void LeaveDrawable();
  void Draw(WindowSize& drawable);
  // Counts a viewport that nothing was drawn with, if the drawable was bound ever since it was set.
  void Settle(WindowSize& drawable);

  void PushAttrib(GLbitfield mask);
  void PopAttrib();

 private:
  struct Uncounted {
    Box box;
    bool may_last;  // No glPopAttrib can take it back.
    bool is_for_drawable;
  };
  struct Saved {
    bool has_viewport;
    std::optional<Uncounted> uncounted;
  };

  void Count(WindowSize& drawable);

  std::optional<Uncounted> uncounted_;
  std::vector<Saved> stack_;
};

}  // namespace gltape::apitrace
