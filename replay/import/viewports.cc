#include "replay/import/viewports.h"

#include "replay/import/limits.h"

namespace gltape::apitrace {

void Viewports::Set(Box box, WindowSize* drawable) {
  if (drawable != nullptr && uncounted_ && uncounted_->box != box) Settle(*drawable);
  uncounted_ = {box, stack_.empty(), drawable != nullptr};
}

void Viewports::LeaveDrawable() {
  if (uncounted_) uncounted_->is_for_drawable = false;
}

void Viewports::Draw(WindowSize& drawable) {
  if (uncounted_) Count(drawable);
  drawable.Draw();
}

void Viewports::Settle(WindowSize& drawable) {
  if (uncounted_ && uncounted_->is_for_drawable) Count(drawable);
}

void Viewports::Count(WindowSize& drawable) {
  const auto [x, y, width, height] = uncounted_->box;
  drawable.SetViewport(x, y, width, height, uncounted_->may_last);
  uncounted_.reset();
}

void Viewports::PushAttrib(GLbitfield mask) {
  if (stack_.size() == kAttributeStackDepth) return;
  stack_.push_back({(mask & GL_VIEWPORT_BIT) != 0, uncounted_});
}

void Viewports::PopAttrib() {
  if (stack_.empty()) return;
  if (stack_.back().has_viewport) uncounted_ = stack_.back().uncounted;
  stack_.pop_back();
}

}  // namespace gltape::apitrace
