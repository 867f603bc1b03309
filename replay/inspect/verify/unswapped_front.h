// Keeps swapped pictures out of the reference's front buffers, as Mesa's software drivers do.
#pragma once

#include <memory>

#include "replay/player/reference.h"

namespace gltape::inspect {

// llvmpipe sends the back buffer straight to the X server. Its front buffer so holds only what was
// drawn there, over black. While this lives, the reference may swap and show the drawable as usual;
// afterwards the front buffer has its earlier pixels again.
class UnswappedFront {
 public:
  UnswappedFront(player::Reference& reference, uint32_t drawable);
  UnswappedFront(const UnswappedFront&) = delete;
  UnswappedFront& operator=(const UnswappedFront&) = delete;
  ~UnswappedFront();

 private:
  player::Reference& reference_;
  std::shared_ptr<raster::Surface> front_, kept_;  // Null without a back buffer.
};

}  // namespace gltape::inspect
