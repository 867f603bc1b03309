#include "replay/inspect/verify/unswapped_front.h"

#include <algorithm>

#include "replay/gl/context.h"
#include "replay/raster/surface.h"

namespace gltape::inspect {

UnswappedFront::UnswappedFront(player::Reference& reference, uint32_t drawable)
    : reference_(reference) {
  const std::shared_ptr<gl::Drawable> window = reference.FindDrawable(drawable);
  if (!window || !window->back()) return;
  front_ = window->front();
  kept_ = raster::MakeSurface(window->width(), window->height(),
                              std::max(window->config().samples, 1), 0);
  reference.system().device().Copy(front_, kept_);
}

UnswappedFront::~UnswappedFront() {
  if (!front_) return;
  reference_.system().device().Copy(kept_, front_);
  front_->TakeDrawnOn();  // The program drew nothing, so there is no new output.
}

}  // namespace gltape::inspect
