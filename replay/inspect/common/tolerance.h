// How much two pictures may differ.
#pragma once

#include <cstdint>
#include <vector>

#include "replay/player/output.h"

namespace gltape::inspect {

// Counted from the top left, as an image viewer does.
struct Area {
  int x = 0, y = 0, width = 0, height = 0;
};

// A picture fails if its changed pixels are more than both `pixels` and `share`.
struct Tolerance {
  bool allows_changes() const { return levels != 0 || pixels != 0 || share != 0; }
  bool Allows(uint64_t changed, uint64_t of) const {
    return changed <= pixels || static_cast<double>(changed) <= share * static_cast<double>(of);
  }

  // The regions count from the corner of a framebuffer, and an output may be only a part of that.
  Tolerance For(const player::OutputInfo& output) const {
    Tolerance moved = *this;
    for (Area& area : moved.ignored) {
      area.x -= output.area.x0;
      area.y -= output.rows_above;
    }
    return moved;
  }

  int levels = 0;  // A pixel has changed if a channel differs by more.
  uint64_t pixels = 0;
  double share = 0;  // From 0 to 1, of the pixels that are not ignored.
  std::vector<Area> ignored;
};

}  // namespace gltape::inspect
