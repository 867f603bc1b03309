#include "replay/import/window_size.h"

#include <algorithm>
#include <cstdint>

namespace gltape::apitrace {
namespace {

bool IsSide(int64_t length) { return length > 0 && length <= kLargestSide; }

Size Union(Size a, Size b) { return {std::max(a.width, b.width), std::max(a.height, b.height)}; }

}  // namespace

void WindowSize::Fix(Size size) {
  Tell(size);
  is_fixed_ = is_known();
}

void WindowSize::Tell(Size size) {
  if (is_fixed_) return;
  if (IsSide(size.width)) size_.width = size.width;
  if (IsSide(size.height)) size_.height = size.height;
  is_just_told_ = true;
  overhang_ = {};
}

void WindowSize::Reach(int x, int y, int width, int height) {
  const int64_t right = int64_t{x} + width, top = int64_t{y} + height;
  // What starts outside the window is meant to overhang it.
  if ((is_known() && (x < 0 || y < 0)) || !IsSide(right) || !IsSide(top)) return;
  const Size reach = {static_cast<int>(right), static_cast<int>(top)};
  if (x != 0 || y != 0) {
    if (is_just_told_ && is_known()) overhang_ = Union(overhang_, reach);
    if (Union(overhang_, reach) == overhang_) return;
  }
  if (is_fixed_ || Union(size_, reach) == size_) return;
  size_ = Union(size_, reach);
  is_just_told_ = false;
}

void WindowSize::SetViewport(int x, int y, int width, int height, bool may_last) {
  if (width <= 0 || height <= 0) return;
  Reach(x, y, width, height);
  const auto whole = x == 0 && y == 0 ? std::optional(Size{width, height}) : std::nullopt;
  if (may_last) viewport_ = whole;
  only_viewport_ = may_last && (!has_drawn_ || only_viewport_ == whole) ? whole : std::nullopt;
}

void WindowSize::EndFrame() {
  if (only_viewport_ && viewport_filled_it_) Tell(*only_viewport_);
  viewport_filled_it_ = viewport_ == size_;
  only_viewport_.reset();
  has_drawn_ = is_just_told_ = false;
}

}  // namespace gltape::apitrace
